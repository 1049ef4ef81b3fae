import { endLoad } from './attempts';
import { cancelDeadline, setDeadline } from './deadlines';
import { reloadsOn } from './entry';
import { emit } from './events';
import { enterIdle, leaveIdle } from './idle';
import { NOTHING, type Entry } from './state';
import { dropTags } from './tags';
import { moveEntry } from '../data/tree';
import type { Cause } from './types';

/** The longest that a failure delays a retry or a poll. */
export const MAX_BACKOFF = 30_000;

function expiryOf(entry: Entry): number {
  const { ttl, failure } = entry;
  if (!ttl || ttl === Infinity || !reloadsOn(entry, 'expiry')) return Infinity;
  const { environment } = entry.store.defaults;
  if (!environment.isVisible() || !environment.isOnline()) return Infinity;
  if (entry.value === NOTHING && !failure) return Infinity;
  const backoff = failure ? Math.min(ttl * 2 ** (failure.repeats - 1), MAX_BACKOFF) : 0;
  return Math.max(entry.updatedAt, entry.triedAt ?? 0) + Math.max(ttl, backoff);
}

/** When an entry next needs attention: for a retry, for eviction or for a reload on expiry. */
export function deadlineOf(entry: Entry): number {
  const { load, idleSince } = entry;
  const retryAt = load?.retryAt ?? Infinity;
  if (entry.store.isForRequest) return retryAt;
  if (idleSince !== undefined) return Math.min(retryAt, idleSince + entry.gcTime);
  return load ? retryAt : expiryOf(entry);
}

/** Takes an entry out of the store. A reader that React has hidden may still point to it. */
export function dropEntry(entry: Entry): void {
  if (!entry.node) return;
  endLoad(entry);
  dropTags(entry);
  leaveIdle(entry);
  cancelDeadline(entry);
  moveEntry(entry);
  entry.store.size--;
}

/** Drops an entry that nothing keeps, and says why. */
export function evict(entry: Entry, cause: Cause): void {
  dropEntry(entry);
  emit(entry, 'evict', cause);
}

/**
 * Files an entry by its state: kept while it is watched, held, awaited or being written, and
 * otherwise idle, from now. Call it after anything that may have changed which of those it is.
 */
export function review(entry: Entry, now?: number): void {
  const { store, load } = entry;
  if (!entry.node) return;

  if (entry.watchers.length || entry.hold || load?.isAwaited || entry.overlay?.isPending()) {
    leaveIdle(entry);
  } else if (entry.shown === NOTHING && !load && !entry.failure) {
    return dropEntry(entry);
  } else if (!entry.key) {
    return evict(entry, 'unmount');
  } else {
    enterIdle(entry, now ?? store.now());
  }
  setDeadline(entry, deadlineOf(entry));
  while (store.idleCount > store.defaults.maxEntries) evict(store.oldest!, 'maxEntries');
}
