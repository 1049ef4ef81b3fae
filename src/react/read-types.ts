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
