import { AsyncLocalStorage } from 'node:async_hooks';
import type { Cache } from '../cache/cache';
import { dedicateToRequest } from '../requests/request';
import { getScopes, runInRequest, scopeOf } from '../requests/scope';
import { requestStoreOf } from './request-store';

/**
 * Runs a function for one request. Inside it, and in all that it starts, `cache`, `cached` functions,
 * `invalidate`, `mutate` and server renders use this store. Returns what the function returns.
 *
 * @example
 * createServer((request, response) => runWithCache(createCache(), () => handle(request, response)));
 */
export function runWithCache<Result>(cache: Cache, fn: () => Result): Result {
  const store = requestStoreOf(cache, 'runWithCache');
  if (typeof fn !== 'function') {
    throw new TypeError('runWithCache() takes a cache and a function');
  }
  const scopes = getScopes();
  // Node before 20.16 gives it only to an import.
  scopes.storage ??= new AsyncLocalStorage();
  if (scopeOf(scopes)?.store !== store) dedicateToRequest(store);
  return runInRequest(store, fn, true);
}
