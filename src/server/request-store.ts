import { storeOf, type Cache } from '../cache/cache';
import { getShared } from '../store/shared';
import type { Store } from '../store/state';

/** Returns the store behind a cache, which must not be the one that all requests would share. */
export function requestStoreOf(cache: Cache, caller: string): Store {
  const store = storeOf(cache);
  if (store !== getShared().store) return store;
  throw new TypeError(
    `${caller}() cannot take the module-level cache, which all requests would share. ` +
      'Pass a new createCache() for each request.',
  );
}
