import { noop } from '../data/deferred';
import { isWatched } from './entry';
import { announce, emit, flush } from './events';
import { findEntries, parseFilter } from './filters';
import { requestLoad } from './loads';
import type { Entry, Undecided } from './state';
import type { Store } from './store-state';
import { getCurrentStore } from './store';
import type { Cause, Filter } from './types';

/** Past this many, a record of invalidations or removals says only that they reached everything. */
export const MAX_RECORDED = 100;

/** Lists what a filter matches now, and has loads in flight try it again on the value they bring. */
export function findTargets(
  store: Store,
  filter: Filter | undefined,
  remove?: Undecided['remove'],
): Entry[] {
  const parsed = filter === undefined ? filter : parseFilter(filter);
  const entries = findEntries(store, parsed);
  if (parsed?.predicate || parsed?.tag !== undefined) {
    for (const entry of store.inFlight) entry.load!.undecided.push({ filter: parsed, remove });
  }
  return entries;
}

/** Marks an entry stale. An explicit invalidation outranks one that the store makes by itself. */
export function markEntry(entry: Entry, cause: Cause): void {
  if (entry.invalidatedBy !== 'invalidate') entry.invalidatedBy = cause;
  if (entry.load) entry.load.isOutdated = true;
  if (entry.failure) entry.failure.keptUntil = 0;
  emit(entry, 'invalidate', cause);
}

/** Marks stale all that a filter matches, and returns those entries. */
export function markMatching(store: Store, filter: Filter | undefined, cause: Cause): Entry[] {
  const entries = findTargets(store, filter);
  for (const entry of entries) markEntry(entry, cause);
  if (filter === undefined) store.fullInvalidations++;
  if (store.pastInvalidations.push(filter) > MAX_RECORDED) store.pastInvalidations = [undefined];
  announce(store, { type: 'invalidate', filter, cause });
  return entries;
}

/** Reloads the watched ones among marked entries. Resolves once a load begun since has settled for each. */
export function reloadWatched(store: Store, entries: Iterable<Entry>): Promise<void> {
  const reloads: unknown[] = [];
  for (const entry of entries) {
    const load = entry.invalidatedBy && isWatched(entry) && requestLoad(entry, entry.invalidatedBy);
    if (!load) continue;
    const isLeftToLand = load.isOutdated && load.attempt;
    reloads.push(isLeftToLand ? load.promise.then(() => entry.load?.promise) : load.promise);
  }
  flush(store);
  return reloads.length ? Promise.all(reloads).then(noop) : Promise.resolve();
}

/** Invalidates all that a filter matches in a store. */
export function invalidateMatching(store: Store, filter: Filter | undefined): Promise<void> {
  return reloadWatched(store, markMatching(store, filter, 'invalidate'));
}

/**
 * Marks entries of the module-level store stale: all of them, or those that `filter` matches.
 * Watched ones reload now and the others when next read. Resolves when those reloads have settled.
 *
 * @example
 * await invalidate(['todos']);
 * await invalidate({ tag: 'billing' });
 */
export function invalidate(filter?: Filter): Promise<void> {
  return invalidateMatching(getCurrentStore(), filter);
}
