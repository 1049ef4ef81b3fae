import { touch, unlink } from '../data/recency';
import { endLoad } from './attempts';
import { cancelDeadline, setDeadline } from './deadlines';
import { detachEntry } from './entry';
import { emit, tellPlugins } from './events';
import { nextReloadOf } from './expiry';
import { NOTHING, type Entry } from './state';
import { unindexTags } from './tags';
import type { Cause } from './types';

/** When an entry next needs attention: for a retry, for eviction or for a timed reload. */
export function deadlineOf(entry: Entry): number {
  const { load, evictAt } = entry;
  const retryAt = load?.retryAt ?? Infinity;
  if (entry.store.isForRequest) return retryAt;
  if (evictAt !== undefined) return retryAt < evictAt ? retryAt : evictAt;
  return load ? retryAt : nextReloadOf(entry);
}

/** Takes an entry off the idle list, where `gcTime` and `maxEntries` would evict it. */
export function leaveIdle(entry: Entry): void {
  unlink(entry.store.idle, entry);
  entry.evictAt = undefined;
}

/** Takes an entry out of the store. It keeps its value, for a hidden component that points to it. */
export function dropEntry(entry: Entry): void {
  if (!entry.node) return;
  endLoad(entry);
  unindexTags(entry);
  leaveIdle(entry);
  cancelDeadline(entry);
  detachEntry(entry);
  tellPlugins(entry, 'onDrop');
}

/** Drops an entry that nothing keeps, and says why. */
export function evict(entry: Entry, cause: Cause): void {
  dropEntry(entry);
  emit(entry, 'evict', cause);
}

/**
 * Files an entry by its state: in use while it is watched, kept, awaited or being written, and
 * otherwise idle, from now. Call it after anything that may have changed which of those it is.
 */
export function review(entry: Entry, now?: number): void {
  const { store, load } = entry;
  if (!entry.node) return;

  if (entry.watchers.length || entry.keepCount || load?.isAwaited || entry.overlay?.isOpen()) {
    leaveIdle(entry);
  } else if (entry.shown === NOTHING && !load && !entry.failure) {
    return dropEntry(entry);
  } else if (!entry.key) {
    return evict(entry, 'unmount');
  } else {
    entry.evictAt = (now ?? store.now()) + entry.limits.gcTime;
    touch(store.idle, entry);
  }
  setDeadline(entry, deadlineOf(entry));
  while (store.idle.size > store.defaults.maxEntries) evict(store.idle.oldest!, 'maxEntries');
}

/** Aborts an entry's load if nobody is left to want its answer. The caller reviews the entry. */
export function abortIfUnwanted(entry: Entry): void {
  if (entry.watchers.length || entry.keepCount) return;
  if (!entry.load?.isAwaited) endLoad(entry);
  tellPlugins(entry, 'onUnused');
}

/** Keeps an entry, and its load, until a matching `letGo`. Unlike a watcher, this causes no reload. */
export function keep(entry: Entry): void {
  entry.keepCount++;
  leaveIdle(entry);
}

/** Undoes one `keep`. The caller reviews the entry. */
export function letGo(entry: Entry): void {
  entry.keepCount--;
  abortIfUnwanted(entry);
}
