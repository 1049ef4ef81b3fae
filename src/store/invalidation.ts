import { noop } from '../data/deferred';
import { isWatched } from './entry';
import { emit, flush, tellPlugins } from './events';
import { findEntries, parseFilter } from './filters';
import { announce } from './history';
import { requestLoad } from './loads';
import type { Entry, LateFilter, Store } from './state';
import { getCurrentStore } from './store';
import type { Cause, Filter } from './types';
import { markStale } from './values';

/** Lists what a filter matches now, and has loads in flight try it again on the value they bring. */
export function findTargets(
  store: Store,
  filter: Filter | undefined,
  remove?: LateFilter['remove'],
): Entry[] {
  const parsed = filter === undefined ? filter : parseFilter(filter);
  const entries = findEntries(store, parsed);
  if (parsed?.predicate || parsed?.tag !== undefined) {
    for (const entry of store.inFlight) entry.load!.lateFilters.push({ filter: parsed, remove });
  }
  return entries;
}

/** Marks an entry stale, and its load outdated. The caller reloads it if it is watched. */
export function invalidateEntry(entry: Entry, cause: Cause): void {
  markStale(entry, cause);
  if (entry.load) entry.load.isOutdated = true;
  emit(entry, 'invalidate', cause);
  tellPlugins(entry, 'onInvalidate', cause);
}

/** Marks stale all that a filter matches, and returns those entries. */
export function markMatching(store: Store, filter: Filter | undefined, cause: Cause): Entry[] {
  const entries = findTargets(store, filter);
  for (const entry of entries) invalidateEntry(entry, cause);
  announce(store, { type: 'invalidate', filter, cause });
  return entries;
}

/** Reloads the watched ones among marked entries. Resolves once a load begun since has settled for each. */
export function reloadWatched(store: Store, marked: Iterable<Entry>): Promise<void> {
  const reloads: unknown[] = [];
  let entries = [...marked];
  for (const plugin of store.plugins) entries = entries.concat(plugin.followersOf?.(entries) ?? []);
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
