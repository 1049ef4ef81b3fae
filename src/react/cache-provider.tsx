import { useState, type ReactElement, type ReactNode } from 'react';
import { storeOf, type Cache } from '../core/cache';
import { DEFAULT_OPTIONS } from '../core/options';
import { dedicateToRequest } from '../core/request';
import { getShared } from '../core/shared';
import type { Store } from '../core/state';
import { createStore, getModuleStore } from '../core/store';
import { isServer, StoreContext } from './context';

/** The props of `CacheProvider`. */
export interface CacheProviderProps {
  /** Default: the module-level store in a browser, and a store for each request on a server. */
  cache?: Cache;
  children?: ReactNode;
}

function createDefaultStore(): Store {
  if (!isServer()) return getModuleStore();
  return getShared().findRequestStore?.() ?? createStore(DEFAULT_OPTIONS);
}

/**
 * Scopes a store to a tree. A browser app needs it only to use a store from `createCache`.
 *
 * @example
 * <CacheProvider cache={appCache}><App /></CacheProvider>
 */
export function CacheProvider({ cache, children }: CacheProviderProps): ReactElement {
  const [defaultStore] = useState(createDefaultStore);
  const given = cache === undefined ? defaultStore : storeOf(cache);
  const store = given === getShared().store ? defaultStore : given;
  if (isServer()) dedicateToRequest(store);
  return <StoreContext.Provider value={store}>{children}</StoreContext.Provider>;
}
