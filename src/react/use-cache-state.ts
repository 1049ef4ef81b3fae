import type { ArgsAnd } from '../cache/cache';
import type { CachedFunction } from '../cache/cached';
import type { Key, Loader } from '../store/types';
import type {
  DepsFor,
  NoMatch,
  OnlyInspected,
  PlainFunction,
  ReadTarget,
  SecondFor,
  SkippedArgs,
  SkippedKey,
  ValueOf,
} from './readers/read-types';
import type { Mode } from './readers/reader';
import {
  inheritState,
  isAnyUpdating,
  useNoteShown,
  viewState,
  type CacheState,
  type StateOptions,
} from './readers/state-view';
import { useReader } from './readers/use-reader';

export type { StateOptions };

const NO_OPTIONS: StateOptions = {};

const MODE: Mode = {
  hook: useCacheState,
  view: viewState,
  neverSuspends: true,
  inherit: inheritState,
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
/** Reads the value under a key, or is idle while the key is skipped. */
export function useCacheState<Result, Selected = Awaited<Result>>(
  key: Key | SkippedKey,
  fn: Loader<Result>,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads a `cached` function's value, or is idle while the arguments are skipped. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: CachedFunction<Args, Result>,
  args: NoInfer<Readonly<Args>> | SkippedArgs,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Runs a function for this component alone, or is idle while the deps are skipped. */
export function useCacheState<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: PlainFunction<Args, Result>,
  deps: DepsFor<Args> | SkippedArgs,
  options?: StateOptions<Awaited<Result>, Selected>,
): CacheState<Selected, Result>;
/** Reads the value under a key, with its type given: `useCacheState<User>(key, loadUser)`. */
export function useCacheState<Value>(
  key: Key | SkippedKey,
  fn: Loader<PromiseLike<Value>>,
  options?: StateOptions<Value>,
): CacheState<Value>;
/** Matches no call. It is there so that a type error points at the argument that is wrong. */
export function useCacheState<First extends ReadTarget, Result, Rest extends NoMatch>(
  first: First,
  second: SecondFor<First, Result>,
  options?: StateOptions<ValueOf<First, Result>, unknown>,
  ...rest: Rest
): CacheState<unknown>;
/** Matches no call. It is what `Parameters` and `ReturnType` see of this hook. */
export function useCacheState<Marker = never>(
  ...args: OnlyInspected<
    Marker,
    [key: Key, fn: Loader<PromiseLike<unknown>>, options?: StateOptions]
  >
): CacheState<unknown>;
export function useCacheState(first: unknown, second?: unknown, options?: unknown): unknown {
  // With options a private function runs inside the store, which records a throw as a failure.
  const reader = useReader(MODE, first, second, options ?? NO_OPTIONS);
  useNoteShown([reader], [reader, reader.lastView]);
  return reader.lastView;
}
