import { toParts } from '../data/keys';
import { emptyNode, ensureNode, findNode, type TreeNode } from '../data/tree';
import { nextId } from './shared';
import { NOTHING, orUndefined, type Entry, type Source, type Store, type Watcher } from './state';
import type { EntryInfo, Key, KeyParts, ReloadTrigger } from './types';

/** Stands in for the list of every entry that has no watcher. Nothing is ever added to it. */
export const NO_WATCHERS: Watcher[] = [];

function createEntry(store: Store, key: KeyParts | undefined, node: TreeNode<Entry>): Entry {
  store.size++;
  return (node.entry = {
    store,
    key,
    node,
    value: NOTHING,
    shown: NOTHING,
    updatedAt: 0,
    invalidatedBy: undefined,
    failure: undefined,
    load: undefined,
    source: undefined,
    limits: store.defaults,
    watchers: NO_WATCHERS,
    keepCount: 0,
    evictAt: undefined,
    older: undefined,
    newer: undefined,
    heapIndex: -1,
    dueAt: undefined,
  });
}

/** Adds an empty entry that is out of the reach of key filters. Its events carry `key`, if it has one. */
export function createPrivateEntry(store: Store, key?: KeyParts): Entry {
  return createEntry(store, key, ensureNode(store.unkeyed, [nextId()]));
}

/** Returns the entry for a key, if there is one. */
export function findEntry(store: Store, key: Key): Entry | undefined {
  return findNode(store.keyed, toParts(key))?.entry;
}

/** Returns the entry for a key, adding an empty one if need be. The caller must keep or review it. */
export function ensureEntry(store: Store, key: Key): Entry {
  const parts = toParts(key);
  const node = ensureNode(store.keyed, parts);
  return node.entry ?? createEntry(store, parts.slice(), node);
}

/** Takes an entry out of its store's tree. */
export function detachEntry(entry: Entry): void {
  emptyNode(entry.node!);
  entry.node = undefined;
  entry.store.size--;
}

/** Whether anyone is waiting to see what comes next. */
export function isWatched(entry: Entry): boolean {
  return !!(entry.watchers.length || entry.load?.hasSuspended);
}

/** Whether the value arrived at least `age` milliseconds ago. */
export function isOlderThan(entry: Entry, age: number): boolean {
  return age < Infinity && entry.store.now() >= entry.updatedAt + age;
}

/** Whether there is a value that has outlived `ttl`, or that a plugin takes for expired. */
export function isExpired(entry: Entry, ttl: number): boolean {
  if (entry.value === NOTHING) return false;
  for (const plugin of entry.store.plugins) if (plugin.isExpired?.(entry)) return true;
  return isOlderThan(entry, ttl);
}

/** Returns the source that a reload uses: a watcher's where possible, since that one is current. */
export function sourceOf(entry: Entry): Source | undefined {
  return entry.watchers.find(({ source }) => source)?.source ?? entry.source;
}

/** Whether any watcher wants a reload on this occasion. */
export function reloadsOn(entry: Entry, trigger: ReloadTrigger): boolean {
  return entry.watchers.some(({ source = entry.source }) =>
    source?.options.reloadOn.includes(trigger),
  );
}

/** Describes a keyed entry to the outside. */
export function infoOf(entry: Entry): EntryInfo {
  const hasValue = entry.value !== NOTHING;
  const info: EntryInfo = {
    key: entry.key!,
    status: entry.failure ? 'error' : hasValue ? 'success' : entry.load ? 'loading' : 'idle',
    hasValue,
    value: orUndefined(entry.value),
    error: entry.failure?.error,
    updatedAt: entry.updatedAt,
    expiresAt: hasValue ? entry.updatedAt + entry.limits.ttl : Infinity,
    isInvalidated: !!entry.invalidatedBy,
    isLoading: !!entry.load,
    isOptimistic: !!entry.overlay || !Object.is(entry.shown, entry.value),
    readers: entry.watchers.length,
    tags: [...(entry.tags ?? [])],
  };
  for (const plugin of entry.store.plugins) Object.assign(info, plugin.describe?.(entry));
  return info;
}
