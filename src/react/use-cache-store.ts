import { cacheOf, type Cache } from '../cache/cache';
import { required, useStoreInScope } from './context';

/** Returns the store in scope: the nearest `CacheProvider`'s, or else the module-level one. */
export function useCacheStore(): Cache {
  return cacheOf(required(useStoreInScope()));
}
