import { toParts } from '../data/keys';
import { invalidate } from '../store/invalidation';
import { withOptions } from '../store/options/options';
import { DEFINITION, keyFor, type Definition } from '../store/sources';
import { getCurrentStore } from '../store/store';
import type { EntryOptions, Key, KeyParts, TypedKey } from '../store/types';
import { fetchValue, prefetchValue } from './fetching';
import { noteDefinition, type Origin } from './redefinition';

/** The first few of some arguments, or all of them. */
type Prefix<Args extends readonly unknown[]> = Partial<Args>;

declare const resultType: unique symbol;

/** Matches any `cached` function that wraps one with this result, whatever its arguments. */
export interface Returning<Result> {
  readonly [resultType]: Result;
}

/** A function that reads through the cache. `Result` is what the wrapped function returns. */
export interface CachedFunction<Args extends readonly unknown[], Result> {
  /** Resolves with a fresh value. Concurrent calls with equal arguments share one load. */
  (...args: Args): Promise<Awaited<Result>>;
  /** Returns the key for these arguments, which carries the value's type. */
  key(...args: Args): TypedKey<Awaited<Result>>;
  /** Returns the prefix of every key that begins with these arguments. */
  key(...args: Prefix<Args>): KeyParts;
  /** Loads the value ahead of its readers. Never rejects. */
  prefetch(...args: Args): Promise<void>;
  /** Invalidates every entry whose arguments begin with these. */
  invalidate(...args: Prefix<Args>): Promise<void>;
  /** Exists only as a type. */
  readonly [resultType]: Result;
}

/**
 * Wraps a function so that its results are cached under `[...name, ...args]`. Call it directly, or
 * pass it to a hook or to a store's `fetch`. Direct calls use the module-level store, or on a
 * server the request's.
 *
 * @example
 * const getUser = cached('user', (id: number) => api.user(id), { ttl: 60_000 });
 * const user = await getUser(1);
 */
export function cached<Args extends readonly unknown[], Result>(
  name: Key,
  fn: (...args: Args) => Result,
  options?: EntryOptions<Awaited<Result>>,
): CachedFunction<Args, Result> {
  if (typeof fn !== 'function') {
    throw new TypeError(
      'cached() takes a name and a function' +
        (process.env.NODE_ENV !== 'production' ? ", as in cached('user', loadUser)" : ''),
    );
  }
  return defineCached(name, fn, options, { maker: cached, written: fn });
}

/**
 * Makes a `cached` function for a feature that wraps the app's own. In development, `origin` tells a
 * hot reload from two functions with one name.
 */
export function defineCached<Args extends readonly unknown[], Result>(
  name: Key,
  fn: (...args: Args) => Result,
  options: EntryOptions<Awaited<Result>> | undefined,
  origin: Origin,
): CachedFunction<Args, Result> {
  const definition: Definition = {
    name: toParts(name).slice(),
    fn: fn as unknown as Definition['fn'],
    options: options && withOptions({}, options),
  };
  if (process.env.NODE_ENV !== 'production') noteDefinition(definition, origin);
  const read = (...args: Args): Promise<unknown> => fetchValue(getCurrentStore(), [read, args]);
  return Object.assign(read, {
    [DEFINITION]: definition,
    // The key names its function, so that an entry which `set` makes has that function's tags.
    key: (...args: Args): KeyParts =>
      Object.defineProperty(keyFor(definition, args), DEFINITION, { value: definition }),
    prefetch: (...args: Args): Promise<void> => prefetchValue(getCurrentStore(), [read, args]),
    invalidate: (...args: Args): Promise<void> => invalidate(keyFor(definition, args)),
  }) as unknown as CachedFunction<Args, Result>;
}
