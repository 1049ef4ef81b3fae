import { defineCached, type CachedFunction } from '../cache/cached';
import { withOptions } from '../store/options/options';
import { getShared } from '../store/shared';
import { NOTHING } from '../store/state';
import type { EntryOptions, Key } from '../store/types';
import type { Chunks } from './chunks';
import type { Folding } from './connection';
import { loadFinite } from './finite';
import { joinLive, loadLive } from './live';

/** The options of a stream whose value is its latest chunk. */
export interface StreamedOptions<Value> extends EntryOptions<Value> {
  /** The stream has no final value: each one counts, and it reconnects while it is watched. */
  live?: boolean;
  /** The value of a stream that ends without a chunk. */
  initial?: Value;
}

/** The options of a stream whose chunks add up to its value. */
export interface ReducedStreamedOptions<Chunk, Value> extends StreamedOptions<NoInfer<Value>> {
  /** The value before the first chunk. */
  initial: Value;
  /** Returns the value with one more chunk. It must not change the value that it is given. */
  reduce: (value: NoInfer<Value>, chunk: Chunk) => NoInfer<Value>;
}

type GivenOptions = StreamedOptions<unknown> & Partial<Folding>;

function checkArguments(fn: unknown, options: GivenOptions): void {
  const { live, reduce } = options;
  if (typeof fn !== 'function') {
    throw new TypeError(
      'streamed() takes a name and a function' +
        (process.env.NODE_ENV !== 'production' ? ", as in streamed('log', readLog)" : ''),
    );
  }
  if (live !== undefined && typeof live !== 'boolean') {
    throw new TypeError('Invalid option "live": it must be true or false.');
  }
  if (reduce !== undefined && (typeof reduce !== 'function' || !('initial' in options))) {
    throw new TypeError('Invalid option "reduce": it must be a function, given with "initial".');
  }
}

/**
 * Makes a `cached` function whose value arrives in chunks. Readers share one stream, suspend until its
 * first chunk, and render at most once a frame. The stream is closed when its last reader leaves.
 *
 * @example
 * const getAnswer = streamed('answer', (question: string) => ask(question, loadContext().signal), {
 *   initial: '',
 *   reduce: (text, token) => text + token,
 * });
 * const getPrice = streamed('price', priceEvents, { live: true });
 */
export function streamed<Args extends readonly unknown[], Chunk, Value>(
  name: Key,
  fn: (...args: Args) => Chunks<Chunk> | PromiseLike<Chunks<Chunk>>,
  options: ReducedStreamedOptions<Chunk, Value>,
): CachedFunction<Args, Promise<Value>>;
/** Makes a `cached` function whose value is the latest chunk of a stream. */
export function streamed<Args extends readonly unknown[], Chunk>(
  name: Key,
  fn: (...args: Args) => Chunks<Chunk> | PromiseLike<Chunks<Chunk>>,
  options?: StreamedOptions<NoInfer<Chunk>>,
): CachedFunction<Args, Promise<Chunk>>;
export function streamed(
  name: Key,
  fn: (...args: unknown[]) => unknown,
  given: GivenOptions = {},
): CachedFunction<unknown[], Promise<unknown>> {
  const options = withOptions<GivenOptions>({}, given);
  checkArguments(fn, given);
  const { live, initial, reduce, ...entryOptions } = options;
  const folding: Folding = {
    initial: 'initial' in given ? initial : NOTHING,
    reduce: reduce ?? ((_, chunk) => chunk),
  };
  const load = (...args: unknown[]): Promise<unknown> => {
    const attempt = getShared().running.at(-1)!;
    const controller = (attempt.controller ??= new AbortController());
    const connection = { entry: attempt.entry!, controller, folding, value: folding.initial };
    return (live ? loadLive : loadFinite)(connection, fn(...args));
  };
  // Whatever the store's defaults say, a quiet stream is as fresh as a busy one, and a failed one
  // keeps its value while it reconnects.
  const liveDefaults = {
    live,
    ttl: Infinity,
    poll: false as const,
    keepOnError: true,
    onAdopt: joinLive,
  };
  const allOptions = live ? { ...liveDefaults, ...entryOptions } : entryOptions;
  return defineCached(name, load, allOptions, { maker: streamed, written: fn });
}
