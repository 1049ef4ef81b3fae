import type { Cache } from '../cache/cache';
import { defineCached, type CachedFunction } from '../cache/cached';
import { withOptions } from '../store/options/options';
import { getShared } from '../store/shared';
import type { Source } from '../store/state';
import type { EntryOptions, Key } from '../store/types';
import { joinGraph } from './plugin';
import { runDerived } from './run';

/** Takes the arguments of `cache.fetch`, resolves with the confirmed value, and makes that entry an input. */
export type Read = Cache['fetch'];

/**
 * Makes a `cached` function whose value follows the entries that it reads. When one of them changes,
 * expires or is invalidated, a watched value is computed again at once, and any other when next read.
 *
 * @example
 * const getTeam = derived('team', async (read, userId: number) => {
 *   const user = await read(getUser, [userId]);
 *   return read(getTeamById, [user.teamId]);
 * });
 */
export function derived<Args extends readonly unknown[], Result>(
  name: Key,
  fn: (read: Read, ...args: Args) => Result,
  options?: EntryOptions<Awaited<Result>>,
): CachedFunction<Args, Promise<Awaited<Result>>> {
  if (typeof fn !== 'function') {
    throw new TypeError(
      'derived() takes a name and a function' +
        (process.env.NODE_ENV !== 'production'
          ? ", as in derived('total', async (read) => (await read(getCart)).length)"
          : ''),
    );
  }
  const load = (...args: Args): Promise<Awaited<Result>> => {
    const entry = getShared().running.at(-1)!.entry!;
    const source = { ...entry.load!.source, fn: fn as unknown as Source['fn'], args };
    return runDerived(joinGraph(entry), source) as Promise<Awaited<Result>>;
  };
  const allOptions = withOptions({ onAdopt: joinGraph }, options) as EntryOptions;
  return defineCached(name, load, allOptions, { maker: derived, written: fn });
}
