import { endLoad } from './attempts';
import { runDeadlines } from './deadlines';
import { soon } from '../data/deferred';
import { isOlderThan, NO_WATCHERS, reloadsOn } from './entry';
import { flush } from './events';
import { findEntries } from './filters';
import { release } from './holds';
import { leaveIdle } from './idle';
import { requestLoad } from './loads';
import { review } from './retention';
import { NOTHING, type Entry, type Options, type Watcher } from './state';
import type { Store } from './store-state';
import { startTimer, stopTimer } from './timers';
import type { Cause } from './types';
import { FIRST_LIMIT } from './waking';

function onReturn(store: Store, trigger: 'focus' | 'reconnect'): void {
  if (trigger === 'focus' && !store.defaults.environment.isVisible()) return;
  for (const entry of findEntries(store)) {
    if (!entry.watchers.length) continue;
    const isStale = entry.failure || entry.invalidatedBy || isExpired(entry, entry.ttl);
    if (isStale && reloadsOn(entry, trigger)) requestLoad(entry, trigger);
    review(entry);
  }
  // Timers stand still while a device sleeps, and the clock does not.
  runDeadlines(store);
  flush(store);
}

function isExpired(entry: Entry, ttl: number): boolean {
  return entry.value !== NOTHING && isOlderThan(entry, ttl);
}

function unsettle(entry: Entry): void {
  if (!entry.isUnsettled) entry.store.unsettled.push(entry);
  entry.isUnsettled = true;
}

function settleEntry(entry: Entry, now: number): void {
  if (entry.isCommitted && entry.holders > 0 && entry.store.suspendedCount)
    entry.store.committed.add(entry);
  else if (entry.isCommitted) release(entry);
  entry.isCommitted = entry.isUnsettled = false;

  let ttl: number | undefined;
  for (const { source = entry.source } of entry.watchers) {
    if (source) ttl = Math.min(ttl ?? Infinity, source.options.ttl);
  }
  entry.ttl = ttl ?? entry.ttl;

  if (!entry.watchers.length) {
    entry.watchers = NO_WATCHERS;
    if (!entry.hold && !entry.load?.isAwaited) endLoad(entry);
  }
  review(entry, now);
}

function settle(store: Store): void {
  stopTimer(store, 'settle');
  // Holders that have not committed were discarded, unless some render is still suspended.
  if (!store.suspendedCount) {
    for (const entry of store.committed) {
      release(entry);
      unsettle(entry);
    }
  }
  const now = store.now();
  for (const entry of store.unsettled) settleEntry(entry, now);
  store.unsettled = [];
  store.settleCount++;
  store.waitLimit = FIRST_LIMIT;
  if (!store.held.size) stopTimer(store, 'sweep');
  flush(store);
}

/**
 * Acts on a change of an entry's watchers or their options once this tick is over: StrictMode, and
 * a commit that moves a key between components, unsubscribe and subscribe again at once.
 */
export function settleSoon(entry: Entry): void {
  const { store } = entry;
  if (!store.unsettled.length) {
    soon(() => settle(store));
    // A test that advances fake timers without awaiting runs no microtask.
    startTimer(store, 'settle', 0, () => settle(store));
  }
  unsettle(entry);
}

/** Says why a new reader should reload an entry, if it should. A held entry has been seen to. */
export function causeOnMount(entry: Entry, options: Options): Cause | undefined {
  const hasJustFailed = entry.hold && entry.failure && entry.store.now() < entry.failure.keptUntil;
  if (entry.invalidatedBy) return hasJustFailed ? undefined : entry.invalidatedBy;
  if (entry.hold || entry.store.isForRequest) return;
  const isStale = isExpired(entry, Math.min(entry.ttl, options.ttl));
  return isStale && options.reloadOn.includes('mount') ? 'mount' : undefined;
}

/** Keeps an entry live for a watcher. */
export function addWatcher(entry: Entry, watcher: Watcher): void {
  const { store } = entry;
  const source = watcher.source ?? entry.source;
  watcher.place = entry.watchers.length;
  // A first `push` would reserve room for 17, and most entries never get a second watcher.
  if (watcher.place) entry.watchers.push(watcher);
  else entry.watchers = [watcher];
  leaveIdle(entry);
  settleSoon(entry);
  if (!store.watcherCount++) {
    store.stopListening = store.defaults.environment.subscribe((trigger) =>
      onReturn(store, trigger),
    );
  }

  const cause = source && causeOnMount(entry, source.options);
  if (cause) requestLoad(entry, cause, source);
}

/** Ends a watch. Doing so twice is harmless. */
export function removeWatcher(entry: Entry, watcher: Watcher): void {
  const { store, watchers } = entry;
  if (watchers[watcher.place] !== watcher) return;
  const last = watchers.pop()!;
  if (last !== watcher) (watchers[watcher.place] = last).place = watcher.place;
  if (!--store.watcherCount) store.stopListening?.();
  settleSoon(entry);
}
