import { endLoad } from '../store/attempts';
import { cancelDeadline } from '../store/deadlines';
import { emit, flush } from '../store/events';
import { findEntries, parseFilter } from '../store/filters';
import { announce } from '../store/history';
import { findTargets } from '../store/invalidation';
import { requestLoad } from '../store/loads';
import { review } from '../store/retention';
import type { Entry, Store } from '../store/state';
import { stopTimers } from '../store/timers';
import type { Filter } from '../store/types';
import { emptyEntry, recordTry } from '../store/values';

function resetEntry(entry: Entry): void {
  endLoad(entry);
  emptyEntry(entry);
  review(entry);
}

/** Drops an entry's value, and its load if it has one. */
function removeEntry(entry: Entry): void {
  resetEntry(entry);
  emit(entry, 'remove', 'remove');
  // A hook loads as it renders; nothing would do that for a `watch` call.
  if (entry.watchers.some(({ source }) => !source)) requestLoad(entry, 'remove');
}

/** Drops the values that a filter matches. Mounted readers load again as they render. */
export function removeMatching(store: Store, filter: Filter | undefined): void {
  findTargets(store, filter, removeEntry).forEach(removeEntry);
  announce(store, { type: 'remove', filter, cause: 'remove' });
  flush(store);
}

/** Aborts the loads that a filter matches, and keeps the values. */
export function cancelMatching(store: Store, filter: Filter | undefined): void {
  for (const entry of findEntries(store, filter === undefined ? filter : parseFilter(filter))) {
    if (!entry.load) continue;
    endLoad(entry);
    // An expired entry would otherwise reload at once, undoing the cancellation.
    recordTry(entry);
    review(entry);
  }
  announce(store, { type: 'cancel', filter, cause: 'cancel' });
  flush(store);
}

/** Returns a store to how it began, but for its watchers, listeners and plugins. */
export function clearStore(store: Store): void {
  // First, so that mutations and add-ons have let go before any watcher loads again.
  announce(store, { type: 'clear', filter: undefined, cause: 'clear' });
  for (const plugin of store.plugins) plugin.onClear?.(store);
  findEntries(store).forEach(resetEntry);
  [...store.deadlines].forEach(cancelDeadline);
  stopTimers(store);
  store.counts = {};
  emit({ store, key: undefined }, 'clear', 'clear');
  flush(store);
}
