import { defer, isThenable, soon } from '../data/deferred';
import { isControlFlow } from '../data/navigation';
import { share } from '../data/sharing';
import { abortAttempt, callSource, endLoad, startLoad } from './attempts';
import { restartDeadlineTimer } from './deadlines';
import { isWatched, sourceOf } from './entry';
import { emit, flush, notify, report, safely, tellPlugins } from './events';
import { isOnline, MAX_BACKOFF } from './expiry';
import { findEntries, matchesEntry } from './filters';
import { review } from './retention';
import { retryDelayOf } from './retries';
import {
  NOTHING,
  type Attempt,
  type Entry,
  type Load,
  type Outcome,
  type Source,
  type Store,
} from './state';
import type { Cause } from './types';
import { markStale, recordTry, writeValue } from './values';

/** An attempt whose function has been called already, with what it returned. */
export interface BegunAttempt extends Attempt {
  result?: unknown;
}

/** Ends a load. If the entry was invalidated meanwhile and is watched, the next one follows. */
function finish(entry: Entry, load: Load, outcome: Outcome, wasWatched: boolean): void {
  endLoad(entry, outcome);
  // A reader may have joined a prefetch that failed, in place of the reload that it owed.
  const isOwed = load.isOutdated || (load.cause === 'prefetch' && entry.invalidatedBy);
  if (isOwed && wasWatched) {
    const next = requestLoad(entry, entry.invalidatedBy!);
    if (next) next.mustLand = true;
  }
  review(entry);
}

/** Notes that an async function has answered, and resumes polling if the app was taken for offline. */
function noteNetworkWorks(store: Store): void {
  const wasOnline = isOnline(store);
  store.isOfflineDisproved = !store.defaults.environment.isOnline();
  if (wasOnline) return;
  for (const entry of findEntries(store)) if (entry.watchers.length) review(entry);
}

function succeed(entry: Entry, load: Load, result: unknown): void {
  const { store, invalidatedBy } = entry;
  const wasWatched = isWatched(entry);
  try {
    const value = share(entry.value, result);
    tellPlugins(entry, 'onAnswer');
    writeValue(entry, value, load.cause, store.now(), load.isOutdated ? invalidatedBy : undefined);
  } catch (error) {
    return fail(entry, load, error);
  }
  if (!entry.isSync) noteNetworkWorks(store);
  for (const { filter, remove } of load.lateFilters) {
    if (!safely(() => matchesEntry(filter, entry))) continue;
    if (remove) return remove(entry);
    load.isOutdated = true;
    markStale(entry, 'invalidate');
  }
  emit(entry, 'success', load.cause);
  finish(entry, load, { value: entry.shown }, wasWatched);
}

/** Whether readers get a load's error in place of the last good value. */
function isFatal(entry: Entry, { cause, source }: Load, error: unknown): boolean {
  const wasAskedFor = cause === 'invalidate' || cause === 'record' || entry.failure?.isFatal;
  const keepsValue =
    source.options.keepOnError ?? !(wasAskedFor && entry.store.defaults.environment.isOnline());
  // What a plugin shows of a load in progress, such as half a stream, goes with that load.
  const lastGood = entry.overlay ? entry.shown : entry.value;
  return lastGood === NOTHING || !keepsValue || isControlFlow(error);
}

/**
 * Readers are spared a failure that another load is about to make moot, but only once: a stream of
 * invalidations, or a prefetch in every render, would keep them waiting for ever.
 */
function reachesReaders(entry: Entry, load: Load): boolean {
  if (load.isOutdated) return !!load.mustLand && entry.shown === NOTHING;
  return load.cause !== 'prefetch' || (isWatched(entry) && !!entry.triedAt);
}

function giveUp(entry: Entry, load: Load, error: unknown): void {
  const repeats = (entry.failure?.repeats ?? 0) + 1;
  const failure = reachesReaders(entry, load)
    ? { error, repeats, attempts: load.failedAttempts, isFatal: isFatal(entry, load, error) }
    : undefined;
  recordTry(entry, failure);
  emit(entry, 'error', load.cause, { error });

  const hasReader = load.hasSuspended || entry.watchers.some(({ source }) => source);
  const isKnown =
    load.hasCaller || load.isOutdated || repeats > 1 || (failure?.isFatal && hasReader);
  const { meta } = load.source.options;
  if (!isControlFlow(error)) report(entry.store, error, entry.key, { meta, isKnown });
  finish(entry, load, { error }, isWatched(entry));
}

/** Has a load wait before its next attempt. */
function retryAfter(entry: Entry, load: Load, delay: number): void {
  load.retryAt = entry.store.now() + delay;
  review(entry);
  restartDeadlineTimer(entry.store);
}

function fail(entry: Entry, load: Load, error: unknown): void {
  const { store } = entry;
  const delay = safely(() => retryDelayOf(load.source.options, ++load.failedAttempts, error));
  if (delay === undefined) return giveUp(entry, load, error);
  notify(entry);
  if (isOnline(store)) return retryAfter(entry, load, delay);

  // Offline, a retry would only be wasted. The wait has a bound, since "offline" may be wrong.
  retryAfter(entry, load, Math.max(delay, MAX_BACKOFF));
  load.stopListening ??= store.defaults.environment.subscribe((trigger) => {
    if (trigger === 'reconnect' && load.retryAt) resumeAndFlush(entry, load);
  });
}

/** Calls a load's function, once no gate holds it back. */
function beginAttempt(entry: Entry, load: Load, begun?: BegunAttempt): void {
  const { store } = entry;
  if (entry.load !== load || load.attempt) return;
  load.retryAt = undefined;
  for (const plugin of store.plugins) {
    const gate = !begun && plugin.gate?.(entry);
    if (gate) return void gate.then(() => resumeAndFlush(entry, load));
  }

  const attempt = (load.attempt = begun ?? { entry });
  const answer = (handle: typeof succeed, result: unknown): void => {
    if (load.attempt !== attempt) return;
    load.attempt = undefined;
    handle(entry, load, result);
  };
  const answerLater =
    (handle: typeof succeed) =>
    (result: unknown): void => {
      answer(handle, result);
      flush(store);
    };

  load.isOutdated = false;
  load.lateFilters = [];
  entry.isSync ??= true;
  emit(entry, 'load', load.cause);
  try {
    const result = begun ? begun.result : callSource(store, load.source, attempt);
    entry.isSync = !isThenable(result);
    if (entry.isSync) answer(succeed, result);
    else Promise.resolve(result).then(answerLater(succeed), answerLater(fail));
  } catch (error) {
    answer(fail, error);
  }
}

/** Makes the attempt that a load has waited for, with the latest function: its token may be newer. */
export function resumeLoad(entry: Entry, load: Load): void {
  // Until a component has committed with a private entry, its latest source may be a sibling's.
  const latest = entry.key || entry.watchers.length ? sourceOf(entry) : undefined;
  if (latest) load.source = { ...latest, options: load.source.options };
  beginAttempt(entry, load);
}

function resumeAndFlush(entry: Entry, load: Load): void {
  resumeLoad(entry, load);
  flush(entry.store);
}

/** Aborts the attempt in flight. The next begins a microtask later, so a burst costs one request. */
export function restartLoad(entry: Entry, load: Load): void {
  abortAttempt(entry.store, load);
  soon(() => resumeAndFlush(entry, load));
}

/**
 * Sees to it that a load is under way: joins the one in flight, supersedes it if it is outdated, or
 * starts one. Returns that load, which has ended already if its function is sync. A new load takes
 * over an attempt that has `begun`, or makes its first after `delay`.
 */
export function requestLoad(
  entry: Entry,
  cause: Cause,
  source: Source | undefined = sourceOf(entry),
  { begun, delay }: { begun?: BegunAttempt; delay?: number } = {},
): Load | undefined {
  let { load } = entry;
  if (!source) return load;

  if (!load) {
    load = { ...defer<Outcome>(), cause, source, failedAttempts: 0, lateFilters: [] };
    load.hasCaller = cause === 'fetch';
    load.isAwaited = load.hasCaller || cause === 'prefetch';
    startLoad(entry, load);
    review(entry);
    if (delay) retryAfter(entry, load, delay);
    else beginAttempt(entry, load, begun);
  } else if (load.isOutdated && !(load.mustLand && load.attempt)) {
    Object.assign(load, { cause, source, failedAttempts: 0, mustLand: true });
    restartLoad(entry, load);
  }
  return load;
}
