import { storeOrCurrent, type Cache } from '../cache/cache';
import { promiseOf } from './run';
import { startRun } from './sending';
import type { MutationOptions } from './types';

/** The options of `mutate`. */
export interface MutateOptions<Result> extends MutationOptions<[], Result> {
  /** The store to change. Default: the module-level one. */
  cache?: Cache;
}

/**
 * Runs a mutation at once, outside React. Resolves with its result when the watched reloads have
 * landed. Rejects on failure, though ignoring the promise is safe.
 *
 * @example
 * await mutate(() => api.rename(1, 'New name'), { invalidates: [getUser.key(1)] });
 */
export function mutate<Result>(
  fn: () => Result,
  options?: MutateOptions<Awaited<Result>>,
): Promise<Awaited<Result>> {
  return promiseOf(startRun(storeOrCurrent(options?.cache), fn, options, []));
}
