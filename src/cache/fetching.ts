import { noop } from '../data/deferred';
import { keyId, textOf, toParts } from '../data/keys';
import { ensureEntry, isExpired, sourceOf } from '../store/entry';
import { emit, flush } from '../store/events';
import { requestLoad } from '../store/loads';
import { review } from '../store/retention';
import { getShared } from '../store/shared';
import { parseTarget, type Target } from '../store/sources';
import {
  NOTHING,
  type Attempt,
  type Entry,
  type Load,
  type Outcome,
  type Source,
  type Store,
} from '../store/state';
import type { Cause, Key } from '../store/types';
import { adoptSource, reviewWatchersSoon } from '../store/watching';

/** Makes the error that a promise rejects with when the store gives up its work. */
export function createAbortError(message: string): Error {
  return Object.assign(new Error(message), { name: 'AbortError' });
}

/** Whether a caller that accepts values up to `ttl` old can have this one. */
export function isFresh(entry: Entry, ttl: number): boolean {
  // Loads wait for a pending write, and the write's own function may be the caller.
  if (entry.overlay?.isPending()) return entry.shown !== NOTHING;
  const isUsable = entry.value !== NOTHING && !entry.invalidatedBy && !entry.failure?.isFatal;
  return (
    isUsable && !isExpired(entry, entry.watchers.length ? Math.min(entry.limits.ttl, ttl) : ttl)
  );
}

/** Joins or starts a load, and resolves with how one that is not outdated ends. */
export function awaitLoad(entry: Entry, source: Source, cause: Cause): Promise<Outcome> {
  const watched = sourceOf(entry);
  const load = requestLoad(entry, cause, watched?.options.isOnlyLoader ? watched : source) as Load;
  load.isAwaited = true;
  load.hasCaller ||= cause === 'fetch';
  if (entry.load) review(entry);
  if (!load.attempt || !(load.isOutdated || load.lateFilters.length)) return load.promise;

  return load.promise.then((outcome) =>
    outcome && load.isOutdated ? readOutcome(entry.store, entry.key!, source, cause) : outcome,
  );
}

/** Throws if a load asks for its own key. That is known only until its function's first `await`. */
function checkNotOwnLoad(entry: Entry, { options }: Source): void {
  if (!getShared().running.includes(entry.load?.attempt as Attempt)) return;
  if (isFresh(entry, options.ttl)) return;
  throw new Error(
    `The load of ${textOf(entry.key)} waits for itself` +
      (process.env.NODE_ENV !== 'production'
        ? '. Its function fetches its own key. Pass a cached function to the hook, as in ' +
          'useCache(getUser, [id]), or give the two different keys.'
        : ''),
  );
}

function readOutcome(store: Store, key: Key, source: Source, cause: Cause): Promise<Outcome> {
  const entry = ensureEntry(store, key);
  checkNotOwnLoad(entry, source);
  try {
    adoptSource(entry, source);
    // A `watch` call has no options of its own, and goes by these.
    if (entry.watchers.length) reviewWatchersSoon(entry);
    const isHit = isFresh(entry, source.options.ttl);
    emit(entry, isHit ? 'hit' : 'miss', cause);
    if (!isHit) return awaitLoad(entry, source, cause);
    review(entry);
    return Promise.resolve({ value: entry.shown });
  } finally {
    flush(store);
  }
}

/** Makes sense of the arguments of a read that must have a key. */
export function parseKeyedTarget(store: Store, read: readonly unknown[]): Target | undefined {
  const target = parseTarget(store.defaults, read[0], read[1], read[2]);
  if (target && target.key === undefined) {
    throw new TypeError(
      'A plain function has no key' +
        (process.env.NODE_ENV !== 'production'
          ? '. Pass a key before it, or wrap it in cached().'
          : ''),
    );
  }
  return target;
}

/** A load may run long after the call. If the caller has changed an argument by then, it gets a copy of the old. */
export function withSteadyArgs(source: Source): Source {
  const args = source.args?.slice();
  const copies = args && toParts(args);
  if (!args || copies === args) return { ...source, args };
  const fn = (): unknown =>
    source.fn(...((keyId(args) === textOf(copies) ? args : copies) as never[]));
  return { ...source, args, fn };
}

function read(store: Store, args: readonly unknown[], cause: Cause): Promise<Outcome> {
  const target = parseKeyedTarget(store, args);
  if (!target) {
    throw new TypeError(
      `${cause}() cannot skip a read` +
        (process.env.NODE_ENV !== 'production' ? '. Check for null before calling it.' : ''),
    );
  }
  // The key is checked first, so that an error gives positions in it rather than in the arguments.
  const key = toParts(target.key!);
  return readOutcome(store, key, withSteadyArgs(target), cause);
}

/** Resolves with a fresh value, loading it if need be. */
export function fetchValue(store: Store, args: readonly unknown[]): Promise<unknown> {
  const promise: Promise<unknown> = read(store, args, 'fetch').then((outcome) => {
    if (outcome && 'value' in outcome) return outcome.value;
    if (outcome) throw outcome.error;
    // An abort is not a failure, so a caller that ignores the promise hears nothing of it.
    promise.catch(noop);
    throw createAbortError('The load was cancelled, removed or cleared before it finished.');
  });
  return promise;
}

/** Resolves once a fresh value is in the store or its load has ended otherwise. */
export function prefetchValue(store: Store, args: readonly unknown[]): Promise<void> {
  return read(store, args, 'prefetch').then(noop);
}
