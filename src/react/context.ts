import { createContext, useContext, type Context } from 'react';
import { featureOf, getShared } from '../store/shared';
import type { Store } from '../store/state';
import { getModuleStore } from '../store/store';
import { use } from '../suspense/react-exports';

function isReactNative(): boolean {
  if (process.env.NODE_ENV !== 'production' && 'IS_REACT_NATIVE_TEST_ENVIRONMENT' in globalThis) {
    return true;
  }
  return globalThis.navigator?.product === 'ReactNative';
}

/** Whether this is a server, where one module serves many users. Some servers define a `window`. */
export function isServer(): boolean {
  return typeof window === 'undefined' || (typeof document === 'undefined' && !isReactNative());
}

function getStoreContext(): Context<Store | undefined> {
  // Two copies of React on a server, as Next.js's two routers are, would mix up a context's values.
  const contexts = featureOf(getShared(), 'contexts', () => new Map());
  if (!contexts.has(createContext)) contexts.set(createContext, createContext(undefined));
  return contexts.get(createContext) as Context<Store | undefined>;
}

/** Holds the nearest `CacheProvider`'s store. */
export const StoreContext: Context<Store | undefined> = /* @__PURE__ */ getStoreContext();

/**
 * Returns the store in scope. On a server that is never the module-level one, so there may be none.
 * A render that does not need it saves the read where React allows that, which is through `use`.
 */
export function useStoreInScope(isNeeded: boolean = true): Store | undefined {
  if (use && !isNeeded) return;
  return (
    (use ?? useContext)(StoreContext) ??
    getShared().findRequestStore?.() ??
    (isServer() ? undefined : getModuleStore())
  );
}

/** Returns the store, or throws the error that says how to get one on a server. */
export function required(store: Store | undefined): Store {
  if (store) return store;
  throw new Error(
    'A server render needs <CacheProvider> or runWithCache()' +
      (process.env.NODE_ENV !== 'production'
        ? '. The module-level store would share data between requests: wrap the app in ' +
          '<CacheProvider>, which gives each request a store of its own.'
        : ''),
  );
}
