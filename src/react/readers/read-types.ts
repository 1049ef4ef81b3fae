import type { Key, Loader } from '../../store/types';

/**
 * Reloads what a hook reads. For an async function it resolves when the reload has settled, and
 * never rejects. It ignores its arguments, so it can be an event handler.
 */
export type Invalidate<Result> = () => [Extract<Result, PromiseLike<unknown>>] extends [never]
  ? void
  : [Result] extends [PromiseLike<unknown>]
    ? Promise<void>
    : Promise<void> | void;

/** Deps for a function: its arguments, and any number of values after them. */
export type DepsFor<Args extends readonly unknown[]> =
  | readonly [...Args]
  | NoInfer<number extends Args['length'] ? never : readonly [...Args, ...unknown[]]>;

/** A function that `cached` did not make. */
export type PlainFunction<Args extends readonly unknown[], Result> = ((...args: Args) => Result) & {
  prefetch?: never;
};

/** What skips a read in place of its key, as `id && ['user', id]` gives. The empty string is a key. */
export type SkippedKey = null | undefined | false | 0 | 0n;

/** What skips a read in place of its arguments, as `id && [id]` gives. `undefined` means no arguments. */
export type SkippedArgs = null | false | 0 | 0n | '';

// When no overload fits a call, TypeScript reports why the last one does not. So each hook has
// one that takes any form, and works out from its first argument what the others must be.

/**
 * Ends the parameters of that overload, so that it fits no call. TypeScript tries all overloads with
 * a stricter rule first, and would otherwise prefer it to an earlier, more exact one.
 */
export type NoMatch = never[] & { fitsNoOverload: true };

/**
 * The parameters of a hook's very last overload, the one that `Parameters<typeof useCache>` reads. That
 * takes `Marker` as `unknown` and gets `Usual`. A call takes its default, `never`, and then has too few
 * arguments, so TypeScript passes over this overload and still reports on the one before it.
 */
export type OnlyInspected<Marker, Usual extends unknown[]> = unknown extends Marker
  ? Usual
  : [never, never, never, never];

/** The first argument of a read: a key, or a function of some kind. */
export type ReadTarget<Fn = (...args: never) => unknown> = Key | SkippedKey | Fn;

/** What follows the first argument: a `cached` function's arguments, deps, or a key's function. */
export type SecondFor<First, Result> = [First] extends [(...args: infer Args) => unknown]
  ? ([First] extends [{ prefetch: unknown }] ? Readonly<Args> : DepsFor<Args>) | SkippedArgs
  : Loader<Result>;

/** The value of a read: that of its first argument if that is a function, and else `Result`'s. */
export type ValueOf<First, Result> = Awaited<
  [First] extends [(...args: never) => infer Returned] ? Returned : Result
>;
