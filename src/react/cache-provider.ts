import {
  createElement,
  useContext,
  useEffect,
  useMemo,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react';
import { storeOf, type Cache } from '../cache/cache';
import { dedicateToRequest } from '../requests/request';
import { startPage } from '../snapshots/journal';
import { warnOfUntakenStream } from '../snapshots/stream';
import { noteProvided } from '../store/development/provided';
import { DEFAULT_OPTIONS } from '../store/options/options';
import { getShared } from '../store/shared';
import type { Store } from '../store/state';
import { createStore, getModuleStore } from '../store/store';
import { isServer, StoreContext } from './context';
import { useRenderScope } from './render-scope';
import { useIsServedPage } from './use-is-served-page';

/** The props of `CacheProvider`. */
export interface CacheProviderProps {
  /** Default: the module-level store in a browser, and a store for each request on a server. */
  cache?: Cache;
  children?: ReactNode;
}

function chooseStore(cache: Cache | undefined, outer: Store | undefined): Store {
  const isGiven = cache !== undefined && cache !== getShared().features.cache;
  const scoped = getShared().findRequestStore?.();
  if (!scoped && !isServer()) return isGiven ? storeOf(cache) : getModuleStore();
  // Providers that name no store share the module-level one in a browser, and so share one here.
  const store = isGiven ? storeOf(cache) : (scoped ?? outer ?? createStore(DEFAULT_OPTIONS));
  return store === outer ? store : dedicateToRequest(store);
}

/**
 * Scopes a store to a tree. On a server it gives each request a store of its own; a browser app needs
 * it only to use a store from `createCache`. To set the app's defaults, use `configure`.
 *
 * @example
 * <CacheProvider cache={appCache}><App /></CacheProvider>
 */
export function CacheProvider({ cache, children }: CacheProviderProps): ReactElement {
  const outer = useContext(StoreContext);
  const store = useMemo(() => chooseStore(cache, outer), [cache, outer]);
  const isServedPage = useIsServedPage();
  useState(() => isServedPage && !isServer() && store !== outer && startPage(store));
  useRenderScope();
  useEffect(() => warnOfUntakenStream(), []);
  useEffect(
    () => (process.env.NODE_ENV !== 'production' ? noteProvided(store) : undefined),
    [store],
  );
  return createElement(StoreContext.Provider, { value: store }, children);
}
