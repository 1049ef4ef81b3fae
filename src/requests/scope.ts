import { featureOf, getShared } from '../store/shared';
import type { Store } from '../store/state';

/** The request that some code runs for. */
interface Scope {
  store: Store;
  /** It comes from `runWithCache`, rather than from a load or mutation that the store is running. */
  isGiven: boolean;
}

/** The part of `AsyncLocalStorage` that a scope needs. */
interface Storage {
  getStore(): Scope | undefined;
  run<Result>(scope: Scope, run: () => Result): Result;
}

/** Finds a request's store by asking one copy of React, of which a server may run several. */
type Finders = Map<unknown, () => Store | undefined>;

/** The ways in which code on a server learns which request it runs for. */
export interface Scopes {
  /** Carries a scope across `await`, where the runtime can. */
  storage?: Storage;
  /** The scope of the function on the stack, until its first `await`. */
  current?: Scope;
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

/** Returns the scope that the caller is in, if any. */
export function scopeOf({ storage, current }: Scopes): Scope | undefined {
  return storage?.getStore() ?? current;
}

function findStore(scopes: Scopes, isDirectCall?: boolean): Store | undefined {
  const scope = scopeOf(scopes);
  if (scope?.isGiven) return scope.store;
  // A load's scope clings to a connection that it opens, in whose callback another user's render may
  // begin. So no render takes it. Nor does a hook get the store of Server Components, whose values
  // are not meant for the browser.
  if (!isDirectCall) return;
  if (scope && scope === scopes.current) return scope.store;
  return (
    ask(scopes.renders) ?? scope?.store ?? ask(scopes.serverComponents) ?? scopes.createUnshared?.()
  );
}

/** Returns the process's scopes, and has `cache` and its like consult them from now on. */
export function getScopes(): Scopes {
  return featureOf(getShared(), 'scopes', (shared) => {
    const scopes: Scopes = {
      storage: createStorage(),
      renders: new Map(),
      serverComponents: new Map(),
    };
    shared.findRequestStore = (isDirectCall) => findStore(scopes, isDirectCall);
    return scopes;
  });
}

/** Runs a function for which `cache` and its like mean this store. */
export function runInRequest<Result>(store: Store, run: () => Result, isGiven = false): Result {
  const scopes = getScopes();
  const around = scopeOf(scopes);
  const scope = { store, isGiven: isGiven || (around?.store === store && around.isGiven) };
  const outer = scopes.current;
  scopes.current = scope;
  try {
    return scopes.storage ? scopes.storage.run(scope, run) : run();
  } finally {
    scopes.current = outer;
  }
}
