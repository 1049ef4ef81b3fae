import type { ArgsAnd } from '../cache/cache';
import type { CachedFunction } from '../cache/cached';
import type { Key, Loader, ReadOptions } from '../store/types';
import type {
  DepsFor,
  Invalidate,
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
import { useReader } from './readers/use-reader';
import { viewValue } from './readers/value-view';

const MODE: Mode = { hook: useCache, view: viewValue };

/**
 * Reads the value under a key, shared with every reader of that key. Suspends while it first loads,
 * and throws a failure to the nearest error boundary.
 *
 * @example
 * const [user, refresh] = useCache(['user', id], ({ signal }) => api.user(id, signal));
 */
export function useCache<Result, Selected = Awaited<Result>>(
  key: Key,
  fn: Loader<Result>,
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected, invalidate: Invalidate<Result>];
/**
 * Reads a `cached` function's value for these arguments, shared with every other reader of it.
 *
 * @example
 * const [user, refresh] = useCache(getUser, [id]);
 */
export function useCache<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: CachedFunction<Args, Result>,
  ...rest: ArgsAnd<Args, ReadOptions<Awaited<Result>, Selected>>
): [value: Selected, invalidate: Invalidate<Result>];
/**
 * Runs a function for this component alone, with its deps as arguments, and again when one of them
 * changes. As for `useMemo`, the deps list all that the function reads.
 *
 * @example
 * const [user, refresh] = useCache(() => api.user(id), [id]);
 */
export function useCache<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: PlainFunction<Args, Result>,
  deps: DepsFor<Args>,
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected, invalidate: Invalidate<Result>];
/** Runs a function for this component alone, on every render. */
export function useCache<Result, Selected = Awaited<Result>>(
  fn: PlainFunction<[], Result>,
  deps?: readonly unknown[],
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected, invalidate: Invalidate<Result>];
/** Reads the value under a key, or nothing while the key is skipped. */
export function useCache<Result, Selected = Awaited<Result>>(
  key: Key | SkippedKey,
  fn: Loader<Result>,
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected | undefined, invalidate: Invalidate<Result>];
/** Reads a `cached` function's value, or nothing while the arguments are skipped. */
export function useCache<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: CachedFunction<Args, Result>,
  args: NoInfer<Readonly<Args>> | SkippedArgs,
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected | undefined, invalidate: Invalidate<Result>];
/** Runs a function for this component alone, or nothing while the deps are skipped. */
export function useCache<Args extends readonly unknown[], Result, Selected = Awaited<Result>>(
  fn: PlainFunction<Args, Result>,
  deps: DepsFor<Args> | SkippedArgs,
  options?: ReadOptions<Awaited<Result>, Selected>,
): [value: Selected | undefined, invalidate: Invalidate<Result>];
/** Reads the value under a key, with its type given: `useCache<User>(key, loadUser)`. */
export function useCache<Value>(
  key: Key,
  fn: Loader<PromiseLike<Value>>,
  options?: ReadOptions<Value>,
): [value: Value, invalidate: () => Promise<void>];
/** Reads the value under a key, with its type given, or nothing while the key is skipped. */
export function useCache<Value>(
  key: Key | SkippedKey,
  fn: Loader<PromiseLike<Value>>,
  options?: ReadOptions<Value>,
): [value: Value | undefined, invalidate: () => Promise<void>];
/** Matches no call. It is there so that a type error points at the argument that is wrong. */
export function useCache<First extends ReadTarget, Result, Rest extends NoMatch>(
  first: First,
  second: SecondFor<First, Result>,
  options?: ReadOptions<ValueOf<First, Result>, unknown>,
  ...rest: Rest
): [value: unknown, invalidate: () => Promise<void>];
/** Matches no call. It is what `Parameters` and `ReturnType` see of this hook. */
export function useCache<Marker = never>(
  ...args: OnlyInspected<
    Marker,
    [key: Key, fn: Loader<PromiseLike<unknown>>, options?: ReadOptions]
  >
): [value: unknown, invalidate: () => Promise<void>];
export function useCache(first: unknown, second?: unknown, options?: unknown): [unknown, unknown] {
  const reader = useReader(MODE, first, second, options);
  return [reader.lastView, reader.invalidate];
}
