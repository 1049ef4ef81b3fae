import { endLoad } from './attempts';
import { announce, emit, flush } from './events';
import { findEntries, parseFilter } from './filters';
import { release } from './holds';
import { findTargets, MAX_RECORDED } from './invalidation';
import { requestLoad } from './loads';
import { review } from './retention';
import type { Entry } from './state';
import type { Store } from './store-state';
import { stopTimers } from './timers';
import type { Filter } from './types';
import { resetEntry } from './values';
import { deliverWakes } from './waking';

/** Drops an entry's value, and its load if it has one. */
function removeEntry(entry: Entry): void {
  resetEntry(entry);
  review(entry);
  emit(entry, 'remove', 'remove');
  // A hook loads as it renders; nothing would do that for a `watch` call.
  if (entry.watchers.some(({ source }) => !source)) requestLoad(entry, 'remove');
}

/** Drops the values that a filter matches. Mounted readers load again as they render. */
export function removeMatching(store: Store, filter: Filter | undefined): void {
  findTargets(store, filter, removeEntry).forEach(removeEntry);
  if (filter === undefined) store.fullRemovals++;
  if (store.pastRemovals.push(filter) > MAX_RECORDED) store.pastRemovals = [undefined];
  announce(store, { type: 'remove', filter, cause: 'remove' });
  flush(store);
}

/** Aborts the loads that a filter matches, and keeps the values. */
export function cancelMatching(store: Store, filter: Filter | undefined): void {
  for (const entry of findEntries(store, filter === undefined ? filter : parseFilter(filter))) {
    if (!entry.load) continue;
    endLoad(entry);
    // An expired entry would otherwise reload at once, undoing the cancellation.
    entry.triedAt = store.now();
    review(entry);
  }
  announce(store, { type: 'cancel', filter, cause: 'cancel' });
  flush(store);
}

/** Returns a store to how it began, but for its watchers, listeners and plugins. */
export function clearStore(store: Store): void {
  // First, so that mutations and add-ons have let go before any watcher loads again.
  announce(store, { type: 'clear', filter: undefined, cause: 'clear' });
  store.held.forEach(release);
  for (const entry of findEntries(store)) {
    resetEntry(entry);
    review(entry);
  }
  for (const entry of store.deadlines.splice(0)) entry.slot = -1;
  stopTimers(store);
  deliverWakes(store);
  store.retryingUntil = 0;
  store.queues = undefined;

  store.pastInvalidations = [];
  store.pastRemovals = [undefined];
  store.thrown.clear();
  store.streaks.clear();
  store.fullRemovals++;
  store.counts = {};
  emit({ store, key: undefined }, 'clear', 'clear');
  flush(store);
}
