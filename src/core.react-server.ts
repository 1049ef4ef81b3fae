import { cache as memoizeForRequest } from 'react';
import * as core from './core';
import { storeOf } from './cache/cache';
import { endWithRequest } from './requests/ending';
import { dedicateToRequest, fitForServer } from './requests/request';
import { getScopes } from './requests/scope';
import { DEFAULT_OPTIONS, withOptions } from './store/options/options';
import type { Store } from './store/state';
import { createStore } from './store/store';
import { optionalExport } from './suspense/react-exports';

// What `react-keyed-cache/core` is under the `react-server` export condition.

function createRequestStore(): Store {
  return dedicateToRequest(createStore(DEFAULT_OPTIONS));
}

/** Makes the store of the render under way. From 19.2 on, React says when that is complete or aborted. */
function createRenderStore(): Store {
  const store = createRequestStore();
  const signal = optionalExport<() => AbortSignal | null>('cacheSignal')?.();
  if (signal) endWithRequest(store, signal);
  return store;
}

/**
 * Has direct calls use the store of the request that React is rendering. It hands its argument back so
 * that each export depends on the call: a bundler skips a module that only passes names along.
 */
function forEachRequest<Export>(exported: Export): Export {
  const scopes = getScopes();
  if (scopes.serverComponents.has(memoizeForRequest)) return exported;
  const getSlot = memoizeForRequest((): { store?: Store } => ({}));
  scopes.serverComponents.set(memoizeForRequest, () => {
    const slot = getSlot();
    return slot === getSlot() ? (slot.store ??= createRenderStore()) : undefined;
  });
  // React memoizes nothing in a route handler or an action, and those serve users too.
  scopes.createUnshared = createRequestStore;
  return exported;
}

/** The running request's store. */
export const cache = forEachRequest(core.cache);
/** Wraps a function so that it loads once for each request. */
export const cached = forEachRequest(core.cached);
/** Defines a paged list that loads once for each request. */
export const cachedPages = forEachRequest(core.cachedPages);
/** Wraps a function that reads other entries of the running request's store. */
export const derived = forEachRequest(core.derived);
/** Wraps a stream so that it is read once for each request. */
export const streamed = forEachRequest(core.streamed);
/** Defines a kind of record, whose changes go to the running request's store. */
export const entity = forEachRequest(core.entity);
/** Marks entries of the running request's store stale. */
export const invalidate = forEachRequest(core.invalidate);
/** Runs a mutation on the running request's store. */
export const mutate = forEachRequest(core.mutate);
/** Defines a mutation whose direct calls use the running request's store. */
export const mutation = forEachRequest(core.mutation);

/** Makes a store that sets no timer, and reads only a clock that a prerender allows. */
export function createCache(defaults?: core.CacheOptions): core.Cache {
  const created = core.createCache(defaults);
  fitForServer(storeOf(created));
  return created;
}

/** Makes a snapshot. It is `cacheable` by default, since a Server Component cannot tell if it is prerendered. */
export function dehydrate(
  source: core.Cache,
  filter?: core.Filter,
  options?: core.SnapshotOptions,
): core.Snapshot {
  return core.dehydrate(source, filter, withOptions({ cacheable: true }, options));
}

// The names above take the place of their namesakes.
export * from './core';
