import { toParts } from './keys';
import { NOTHING, type Entry, type Source, type Store } from './state';
import { findNode, plant } from './tree';
import type { EntryInfo, Key, KeyParts, ReloadTrigger } from './types';

/** Adds an empty entry. One that has a `path` is filed there, out of the reach of key filters. */
export function createEntry(store: Store, key: KeyParts | undefined, path?: KeyParts): Entry {
  const entry: Entry = {
    store,
    key,
    node: undefined,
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
    watchers: undefined,
    hold: 0,
    holders: 0,
    isCommitted: false,
    inputsAtHold: undefined,
    idleSince: undefined,
    older: undefined,
    newer: undefined,
    slot: -1,
    dueAt: 0,
  };
  plant(path ? store.unkeyed : store.keyed, path ?? key!, entry);
  store.size++;
  return entry;
}

/** Returns the entry for a key, if there is one. */
export function findEntry(store: Store, key: Key): Entry | undefined {
  return findNode(store.keyed, toParts(key))?.entry;
}

/** Returns the entry for a key, adding an empty one if need be. The caller must keep or review it. */
export function ensureEntry(store: Store, key: Key): Entry {
  const parts = toParts(key);
  return findNode(store.keyed, parts)?.entry ?? createEntry(store, parts.slice());
}

/** Whether a hook, a `watch` call or a suspended render is waiting to see what comes next. */
export function isWatched(entry: Entry): boolean {
  return !!(entry.watchers?.size || entry.load?.suspense);
}

/** Whether the value arrived at least `age` milliseconds ago. */
export function isOlderThan(entry: Entry, age: number): boolean {
  return age < Infinity && entry.store.now() >= entry.updatedAt + age;
}

/** Returns the source that a reload uses: a watcher's where possible, since that one is current. */
export function sourceOf(entry: Entry): Source | undefined {
  for (const watcher of entry.watchers ?? []) if (watcher.source) return watcher.source;
  return entry.source;
}

/** Whether any watcher wants a reload on this occasion. */
export function reloadsOn(entry: Entry, trigger: ReloadTrigger): boolean {
  for (const watcher of entry.watchers ?? []) {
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
    readers: entry.watchers?.size ?? 0,
    tags: [...(entry.tags ?? [])],
  };
}
