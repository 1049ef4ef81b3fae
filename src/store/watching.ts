import { soon } from '../data/deferred';
import { runDeadlines } from './deadlines';
import { isExpired, NO_WATCHERS, reloadsOn } from './entry';
import { flush, tellPlugins } from './events';
import { findEntries } from './filters';
import { requestLoad } from './loads';
import { abortIfUnwanted, leaveIdle, review } from './retention';
import { getShared } from './shared';
import type { Entry, Options, Source, Store, Watcher } from './state';
import { addTags, tagsFor } from './tags';
import { startTimer, stopTimer } from './timers';
import type { Cause } from './types';

/** Reloads the watched, stale entries when the window regains focus or the network returns. */
function onReturn(store: Store, trigger: 'focus' | 'reconnect'): void {
  if (trigger === 'reconnect') store.isOfflineDisproved = false;
  else if (!store.defaults.environment.isVisible()) return;
  for (const entry of findEntries(store)) {
    if (!entry.watchers.length) continue;
    const isStale = entry.failure || entry.invalidatedBy || isExpired(entry, entry.limits.ttl);
    if (isStale && reloadsOn(entry, trigger)) requestLoad(entry, trigger);
    review(entry);
  }
  // Timers stand still while a device sleeps, and the clock does not.
  runDeadlines(store);
  flush(store);
}

/** Listens to the store's environment if there is any watcher, and otherwise stops. */
export function updateListening(store: Store): void {
  const { watching, defaults } = store;
  watching.stopListening?.();
  watching.stopListening = watching.count
    ? defaults.environment.subscribe((trigger) => onReturn(store, trigger))
    : undefined;
}

function setLimits(entry: Entry, ttl: number, gcTime: number): void {
  if (ttl !== entry.limits.ttl || gcTime !== entry.limits.gcTime) entry.limits = { ttl, gcTime };
}

/**
 * Records a reader's or caller's function and options. The first one's `gcTime` replaces the
 * store's default; after that the longest applies. While there are watchers, `ttl` is theirs.
 */
export function adoptSource(entry: Entry, source: Source): void {
  const { options } = source;
  if (options.tags) addTags(entry, tagsFor(options, entry.value));
  const { ttl, gcTime } = entry.limits;
  setLimits(
    entry,
    entry.watchers.length ? ttl : entry.keepCount ? Math.min(ttl, options.ttl) : options.ttl,
    entry.source ? Math.max(gcTime, options.gcTime) : options.gcTime,
  );
  entry.source = source;
  options.onAdopt?.(entry);
  for (const hear of getShared().onAdopt) hear(entry);
}

function reviewWatchers(store: Store): void {
  const { changed } = store.watching;
  const now = store.now();
  stopTimer(store, 'watchers');
  for (const entry of changed) {
    // One by one, so that an entry whose watchers a plugin changes meanwhile is reviewed again.
    changed.delete(entry);
    let ttl: number | undefined;
    for (const { source = entry.source } of entry.watchers) {
      if (source) ttl = Math.min(ttl ?? Infinity, source.options.ttl);
    }
    if (ttl !== undefined) setLimits(entry, ttl, entry.limits.gcTime);
    if (!entry.watchers.length) entry.watchers = NO_WATCHERS;
    tellPlugins(entry, 'onWatchersChange');
    abortIfUnwanted(entry);
    review(entry, now);
  }
  flush(store);
}

/**
 * Acts on a change of an entry's watchers or their options once this tick is over: StrictMode, and
 * a commit that moves a key between components, unsubscribe and subscribe again at once.
 */
export function reviewWatchersSoon(entry: Entry): void {
  const { store } = entry;
  if (!store.watching.changed.size) {
    soon(() => reviewWatchers(store));
    // A test that advances fake timers without awaiting runs no microtask.
    startTimer(store, 'watchers', 0, () => reviewWatchers(store));
  }
  store.watching.changed.add(entry);
}

/** Says why a new watcher with these options should reload an entry, if it should. */
export function causeOnMount(entry: Entry, options: Options): Cause | undefined {
  if (entry.invalidatedBy || entry.store.isForRequest) return entry.invalidatedBy;
  const isStale = isExpired(entry, Math.min(entry.limits.ttl, options.ttl));
  return isStale && options.reloadOn.includes('mount') ? 'mount' : undefined;
}

/** Keeps an entry live for a watcher. Whether to reload it now is for the caller to say. */
export function addWatcher(entry: Entry, watcher: Watcher): void {
  const { store } = entry;
  watcher.index = entry.watchers.length;
  // A first `push` would reserve room for 17, and most entries never get a second watcher.
  if (watcher.index) entry.watchers.push(watcher);
  else entry.watchers = [watcher];
  leaveIdle(entry);
  reviewWatchersSoon(entry);
  if (!store.watching.count++) updateListening(store);
}

/** Ends a watch. Doing so twice is harmless. */
export function removeWatcher(entry: Entry, watcher: Watcher): void {
  const { store, watchers } = entry;
  if (watchers[watcher.index] !== watcher) return;
  const last = watchers.pop()!;
  if (last !== watcher) (watchers[watcher.index] = last).index = watcher.index;
  if (!--store.watching.count) updateListening(store);
  reviewWatchersSoon(entry);
}
