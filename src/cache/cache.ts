import { ownDefaultsOf } from '../store/options/configured';
import { describeMatching } from '../store/filters';
import { invalidateMatching } from '../store/invalidation';
import { DEFAULT_OPTIONS, withOptions } from '../store/options/options';
import { featureOf, getShared } from '../store/shared';
import type { Store } from '../store/state';
import { createStore, getCurrentStore } from '../store/store';
import type {
  CacheEvent,
  CacheOptions,
  CacheStats,
  EntryInfo,
  EntryOptions,
  Filter,
  FilterFields,
  Key,
  KeyParts,
  Loader,
  Predicate,
  TypedKey,
  UntypedKey,
} from '../store/types';
import { getValue, setValue, updateMatching, watchValue } from './access';
import type { CachedFunction } from './cached';
import { fetchValue, prefetchValue } from './fetching';
import { cancelMatching, clearStore, removeMatching } from './removal';

/** A new value, or a function that makes it from the old one. */
export type Update<Value> = Value | ((old: Value | undefined) => Value);

/** A keyed store of values. Its methods need no `this`. */
export interface Cache {
  /** Returns the value that readers see, or `undefined`. Never loads. */
  get<Value = unknown>(key: TypedKey<Value> | UntypedKey): Value | undefined;
  /** Writes a value. It beats any load that began earlier. */
  set<Value>(key: TypedKey<Value>, update: NoInfer<Update<Value>>): void;
  set<Value = unknown>(key: UntypedKey, update: Update<Value>): void;
  /**
   * Changes every entry that matches and has a value, and creates none. An entry for which the
   * updater returns the old value, or `undefined`, is left as it is.
   *
   * @example
   * cache.update<Todo[]>('todos', (todos) => todos.filter((todo) => todo.id !== id));
   */
  update<Value>(key: TypedKey<Value>, updater: NoInfer<(old: Value, key: KeyParts) => Value>): void;
  update<Value = unknown>(
    filter: UntypedKey | Predicate | FilterFields,
    updater: (old: Value, key: KeyParts) => NoInfer<Value>,
  ): void;
  /** Resolves with a fresh value. Concurrent calls share one load. */
  fetch<Result>(
    key: Key,
    fn: Loader<Result>,
    options?: EntryOptions<Awaited<Result>>,
  ): Promise<Awaited<Result>>;
  fetch<Args extends readonly unknown[], Result>(
    fn: CachedFunction<Args, Result>,
    ...rest: ArgsAnd<Args, EntryOptions<Awaited<Result>>>
  ): Promise<Awaited<Result>>;
  /** Loads like `fetch`, but resolves to nothing and never rejects. */
  prefetch<Result>(
    key: Key,
    fn: Loader<Result>,
    options?: EntryOptions<Awaited<Result>>,
  ): Promise<void>;
  prefetch<Args extends readonly unknown[], Result>(
    fn: CachedFunction<Args, Result>,
    ...rest: ArgsAnd<Args, EntryOptions<Awaited<Result>>>
  ): Promise<void>;
  /** Marks entries stale. Watched ones reload now; the promise resolves when they have settled. */
  invalidate(filter?: Filter): Promise<void>;
  /** Drops values. Mounted readers suspend and load again. */
  remove(filter: Filter): void;
  /** Removes everything, aborts loads and mutations, and stops timers: for logout and between tests. */
  clear(): void;
  /** Aborts loads and keeps values. */
  cancel(filter?: Filter): void;
  /** Keeps an entry live outside React and reports each new value. Returns the way to stop. */
  watch<Value = unknown>(
    key: TypedKey<Value> | UntypedKey,
    listener: (value: Value | undefined) => void,
  ): () => void;
  /** Reports all that happens in the store. Returns the way to stop. */
  subscribe(listener: (event: CacheEvent) => void): () => void;
  /** Describes the keyed entries, or those that match. It does not count as a use of them. */
  entries(filter?: Filter): EntryInfo[];
  /** Returns the number of entries, and counts of what has happened. */
  stats(): CacheStats;
}

/** What follows a `cached` function: its arguments, optional if it needs none, and options. */
export type ArgsAnd<Args extends readonly unknown[], Options> = [] extends Args
  ? [args?: NoInfer<Readonly<Args>>, options?: Options]
  : [args: NoInfer<Readonly<Args>>, options?: Options];

const GET_STORE: unique symbol = Symbol.for('react-keyed-cache.store');

function checkListener(listener: unknown): void {
  if (typeof listener !== 'function') throw new TypeError('A listener must be a function');
}

function statsOf({ size, counts }: Store): CacheStats {
  return {
    entries: size,
    hits: counts.hit ?? 0,
    misses: counts.miss ?? 0,
    loads: counts.load ?? 0,
    errors: counts.error ?? 0,
    invalidations: counts.invalidate ?? 0,
    evictions: counts.evict ?? 0,
  };
}

/** Makes the public object for a store, which is looked up at each call. */
function wrapStore(getStore: () => Store): Cache {
  const methods: Cache = {
    get: (key) => getValue(getStore(), key) as never,
    set: (key: Key, update: unknown) => setValue(getStore(), key, update),
    update: (filter: Filter, updater: unknown) => updateMatching(getStore(), filter, updater),
    fetch: (...args: unknown[]) => fetchValue(getStore(), args),
    prefetch: (...args: unknown[]) => prefetchValue(getStore(), args),
    invalidate: (filter) => invalidateMatching(getStore(), filter),
    remove: (filter) => removeMatching(getStore(), filter),
    clear: () => clearStore(getStore()),
    cancel: (filter) => cancelMatching(getStore(), filter),
    watch(key, listener) {
      checkListener(listener);
      return watchValue(getStore(), key, listener);
    },
    subscribe(listener) {
      checkListener(listener);
      const { listeners } = getStore();
      // A wrapper, so that subscribing one function twice makes two subscriptions.
      const subscription = (event: CacheEvent): void => listener(event);
      listeners.add(subscription);
      return () => void listeners.delete(subscription);
    },
    entries: (filter) => describeMatching(getStore(), filter),
    stats: () => statsOf(getStore()),
  };
  return Object.assign(methods, { [GET_STORE]: getStore });
}

/** Returns the store behind a cache. */
export function storeOf(candidate: Cache): Store {
  const getStore = (candidate as { [GET_STORE]?: () => Store } | undefined)?.[GET_STORE];
  if (getStore) return getStore();
  throw new TypeError('"cache" must be the exported cache, or one made by createCache()');
}

/** Returns the store behind a `cache` option, which may be left out. */
export function storeOrCurrent(cache: Cache | undefined): Store {
  return cache === undefined ? getCurrentStore() : storeOf(cache);
}

/** Returns the public object for a store: the same one each time. */
export function cacheOf(store: Store): Cache {
  return store === getShared().store
    ? cache
    : featureOf(store, 'cache', () => wrapStore(() => store));
}

/**
 * Makes a store of its own, for `<CacheProvider cache>`, a server request or a test. To set the
 * app's defaults, use `configure`.
 *
 * @example
 * const appCache = createCache({ ttl: 30_000, retry: 2 });
 */
export function createCache(defaults?: CacheOptions): Cache {
  const given = withOptions({}, defaults);
  const store = createStore({ ...DEFAULT_OPTIONS, ...given });
  Object.assign(ownDefaultsOf(store), given);
  getShared().onCreate?.forEach((hear) => hear(store));
  return cacheOf(store);
}

/** Returns the public object for the module-level store. */
function getModuleCache(): Cache {
  return featureOf(getShared(), 'cache', () => wrapStore(getCurrentStore));
}

/** The module-level store: one for each page. Inside a server request's scope, that request's store. */
export const cache: Cache = /* @__PURE__ */ getModuleCache();
