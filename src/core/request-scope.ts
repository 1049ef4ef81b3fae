import { getShared } from './shared';
import type { Store } from './state';

/** The part of `AsyncLocalStorage` that a scope needs. */
interface Storage {
  getStore(): Store | undefined;
  run<Result>(store: Store, run: () => Result): Result;
}

/** Finds a request's store by asking one copy of React, of which a server may run several. */
type Finders = Map<unknown, () => Store | undefined>;

/** The ways in which code on a server learns which request it runs for. */
export interface Scopes {
  /** Carries a store across `await`, where the runtime can. */
  storage?: Storage;
  /** Carries it until the first `await` elsewhere. */
  current?: Store;
  /** For the body of a component under `react-dom/server`. */
  renders: Finders;
  /** For code under the `react-server` condition. */
  serverComponents: Finders;
  /** Makes the store of a call that belongs to no request, where the process-wide one is unsafe. */
  createUnshared?: () => Store;
}

interface StorageSource {
  AsyncLocalStorage?: new () => Storage;
}

/** An import of `node:async_hooks` would trouble bundlers that build for a browser. */
function createStorage(): Storage | undefined {
  const runtime = globalThis as StorageSource & {
    process?: { getBuiltinModule?(name: string): unknown };
  };
  const source = runtime.AsyncLocalStorage
    ? runtime
    : (runtime.process?.getBuiltinModule?.('node:async_hooks') as StorageSource | undefined);
  return source?.AsyncLocalStorage && new source.AsyncLocalStorage();
}

function ask(finders: Finders): Store | undefined {
  for (const find of finders.values()) {
    const store = find();
    if (store) return store;
  }
}

function findStore(scopes: Scopes, isDirectCall?: boolean): Store | undefined {
  const scoped = scopes.storage?.getStore() ?? scopes.current;
  // A hook never gets the store of Server Components, whose values are not meant for the browser.
  if (scoped || !isDirectCall) return scoped;
  return ask(scopes.renders) ?? ask(scopes.serverComponents) ?? scopes.createUnshared?.();
}

/** Returns the process's scopes, and has `cache` and its like consult them from now on. */
export function getScopes(): Scopes {
  const shared = getShared();
  if (!shared.scopes) {
    const scopes: Scopes = {
      storage: createStorage(),
      renders: new Map(),
      serverComponents: new Map(),
    };
    shared.scopes = scopes;
    shared.findRequestStore = (isDirectCall) => findStore(scopes, isDirectCall);
  }
  return shared.scopes as Scopes;
}

/** Runs a function for which `cache` and its like mean this store. */
export function runInRequest<Result>(store: Store, run: () => Result): Result {
  const scopes = getScopes();
  if (scopes.storage) return scopes.storage.run(store, run);
  const outer = scopes.current;
  scopes.current = store;
  try {
    return run();
  } finally {
    scopes.current = outer;
  }
}
