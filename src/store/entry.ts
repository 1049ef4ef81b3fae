import { toParts } from '../data/keys';
import { nextId } from './shared';
import { NOTHING, type Entry, type Source, type TreeNode, type Watcher } from './state';
import type { Store } from './store-state';
import { ensureNode, findNode } from '../data/tree';
import type { EntryInfo, Key, KeyParts, ReloadTrigger } from './types';

/** Stands in for the list of every entry that has no watcher. Nothing is ever added to it. */
export const NO_WATCHERS: Watcher[] = [];

function createEntry(store: Store, key: KeyParts | undefined, node: TreeNode): Entry {
  const entry: Entry = {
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
    ttl: store.defaults.ttl,
    gcTime: store.defaults.gcTime,
    tags: undefined,
    watchers: NO_WATCHERS,
    hold: 0,
    holders: 0,
    isCommitted: false,
    isUnsettled: false,
    inputsAtHold: undefined,
    idleSince: undefined,
    older: undefined,
    newer: undefined,
    slot: -1,
    dueAt: 0,
  };
  node.entry = entry;
  store.size++;
  return entry;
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

/** Whether a hook, a `watch` call or a suspended render is waiting to see what comes next. */
export function isWatched(entry: Entry): boolean {
  return !!(entry.watchers.length || entry.load?.suspense);
}

/** Whether the value arrived at least `age` milliseconds ago. */
export function isOlderThan(entry: Entry, age: number): boolean {
  return age < Infinity && entry.store.now() >= entry.updatedAt + age;
}

/** Returns the source that a reload uses: a watcher's where possible, since that one is current. */
export function sourceOf(entry: Entry): Source | undefined {
  for (const watcher of entry.watchers) if (watcher.source) return watcher.source;
  return entry.source;
}

/** Whether any watcher wants a reload on this occasion. */
export function reloadsOn(entry: Entry, trigger: ReloadTrigger): boolean {
  for (const watcher of entry.watchers) {
    if ((watcher.source ?? entry.source)?.options.reloadOn.includes(trigger)) return true;
  }
  return false;
}

/** Describes a keyed entry to the outside. */
export function infoOf(entry: Entry): EntryInfo {
  const hasValue = entry.value !== NOTHING;
  return {
    key: entry.key!,
    status: entry.failure ? 'error' : hasValue ? 'success' : entry.load ? 'loading' : 'idle',
    hasValue,
    value: hasValue ? entry.value : undefined,
    error: entry.failure?.error,
    updatedAt: entry.updatedAt,
    expiresAt: hasValue ? entry.updatedAt + entry.ttl : Infinity,
    isInvalidated: !!entry.invalidatedBy,
    isLoading: !!entry.load,
    isOptimistic: !!entry.overlay,
    readers: entry.watchers.length,
    tags: [...(entry.tags ?? [])],
  };
}
