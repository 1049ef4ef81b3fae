import type { ArgsAnd } from '../cache/cache';
import type { CachedFunction } from '../cache/cached';
import type { Key, Loader, ReadOptions } from '../store/types';
import type { DepsFor, PlainFunction } from './read-types';
import type { Mode } from './reader';
import {
  checkKeyHoldsStill,
  inheritState,
  isAnyUpdating,
  noteShown,
  viewState,
  type CacheState,
} from './state-view';
import { useCommitEffect } from './use-commit-effect';
import { useReader } from './use-reader';

/** The options of `useCacheState`. */
export interface StateOptions<Value = unknown, Selected = Value> extends ReadOptions<
  Value,
  Selected
> {
  /** Shows the last key's value while the next one loads. */
  keepPrevious?: boolean;
}

const NO_OPTIONS: StateOptions = {};

const MODE: Mode = {
  hook: useCacheState,
  view: viewState,
  neverSuspends: true,
  inherit(reader, previous) {
    checkKeyHoldsStill(reader, previous);
    inheritState(reader, previous);
  },
  isUpdating: isAnyUpdating,
};

/**
 * Reads like `useCache`, but returns a load's progress and failure instead of suspending or throwing.
 *
 * @example
 * const { status, value } = useCacheState(['search', text], () => api.search(text));
 */
export function useCacheState<Result, Selected = Awaited<Result>>(
  key: Key,
  fn: Loader<Result>,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads a `cached` function's value without suspending or throwing. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: CachedFunction<Args, Result>,
  ...rest: ArgsAnd<Args, StateOptions<Awaited<Result>, Selected>>
): CacheState<Selected, Result>;
/** Runs a function for this component alone, without suspending or throwing a load's error. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: PlainFunction<Args, Result>,
  deps: DepsFor<Args>,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Runs a function for this component alone, on every render. */
export function useCacheState<Result, Selected = Awaited<Result>>(
  fn: PlainFunction<[], Result>,
  deps?: readonly unknown[],
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads the value under a key, or is idle while the key is `null`. */
export function useCacheState<Result, Selected = Awaited<Result>>(
  key: Key | null,
  fn: Loader<Result>,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads a `cached` function's value, or is idle while the arguments are `null`. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: CachedFunction<Args, Result>,
  args: NoInfer<Readonly<Args>> | null,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Runs a function for this component alone, or is idle while the deps are `null`. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: PlainFunction<Args, Result>,
  deps: DepsFor<Args> | null,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads the value under a key, with its type given: `useCacheState<User>(key, loadUser)`. */
export function useCacheState<Value>(
  key: Key,
  fn: Loader<PromiseLike<Value>>,
  options?: StateOptions<Value>,
): CacheState<Value>;
export function useCacheState(first: unknown, second?: unknown, options?: unknown): unknown {
  // With options a private function runs inside the store, which records a throw as a failure.
  const reader = useReader(MODE, first, second, options ?? NO_OPTIONS);
  useCommitEffect(() => {
    noteShown(reader);
    return () => noteShown(reader);
  }, [reader, reader.lastView]);
  return reader.lastView;
}
