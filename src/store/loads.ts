import { abortAttempt, callSource, endLoad, setLoad } from './attempts';
import { restartDeadlineTimer } from './deadlines';
import { defer, isThenable, soon } from '../data/deferred';
import { isWatched, sourceOf } from './entry';
import { emit, flush, report, safely } from './events';
import { matchesEntry } from './filters';
import { MAX_BACKOFF, review } from './retention';
import { share } from '../data/sharing';
import { NOTHING, type Attempt, type Entry, type Load, type Outcome, type Source } from './state';
import type { Cause } from './types';
import { writeValue } from './values';

/** An attempt whose function has been called already, with what it returned. */
export interface BegunAttempt extends Attempt {
  result: unknown;
}

/** Ends a load. If the entry was invalidated meanwhile and is watched, the next one follows. */
function finish(entry: Entry, load: Load, outcome: Outcome, wasWatched: boolean): void {
  endLoad(entry, outcome);
  if (load.isOutdated && wasWatched) {
    const next = requestLoad(entry, entry.invalidatedBy!);
    if (next) next.isReplacement = true;
  }
  review(entry);
}

function succeed(entry: Entry, load: Load, result: unknown): void {
  const { invalidatedBy, changedAt } = entry;
  const wasWatched = isWatched(entry);
  try {
    writeValue(entry, share(entry.value, result), entry.store.now());
  } catch (error) {
    return fail(entry, load, error);
  }
  // Taken for the browser's own work, a load that a snapshot caused would put the next one in doubt.
  if (load.cause === 'hydrate') entry.changedAt = changedAt;
  for (const { filter, remove } of load.undecided) {
    if (!safely(() => matchesEntry(filter, entry))) continue;
    if (remove) return remove(entry);
    load.isOutdated = true;
  }
  if (load.isOutdated) entry.invalidatedBy = invalidatedBy ?? 'invalidate';
  emit(entry, 'success', load.cause);
  finish(entry, load, { value: entry.shown }, wasWatched);
}

/** Returns how long to wait before trying again, or `undefined` to give up. */
function retryDelayOf(load: Load, error: unknown): number | undefined {
  const { retry = 0, retryDelay } = load.source.options;
  const attempt = ++load.failedAttempts;
  if (!(typeof retry === 'function' ? retry(attempt, error) : attempt <= retry)) return;
  if (typeof retryDelay === 'function') return retryDelay(attempt, error) || 0;
  return retryDelay ?? Math.min(500 * 2 ** attempt, MAX_BACKOFF) * (1 - Math.random() / 4);
}

function isFatal(entry: Entry, { cause, source }: Load): boolean {
  const wasAskedFor = cause === 'invalidate' || entry.failure?.isFatal;
  const keep =
    source.options.keepOnError ?? !(wasAskedFor && entry.store.defaults.environment.isOnline());
  return entry.shown === NOTHING || !keep;
}

function fail(entry: Entry, load: Load, error: unknown): void {
  const { store } = entry;
  const delay = safely(() => retryDelayOf(load, error));
  if (delay !== undefined) {
    load.retryAt = store.now() + delay;
    store.retryingUntil = Math.max(store.retryingUntil, load.retryAt);
    review(entry);
    return restartDeadlineTimer(store);
  }

  // A failure that a newer load is about to make moot, or a prefetch's, is not the readers' to see.
  if (!load.isOutdated && load.cause !== 'prefetch') {
    const repeats = (entry.failure?.repeats ?? 0) + 1;
    // Each repeat doubles the wait, which ends any loop that a render's other signs miss.
    const keptUntil = store.now() + Math.min(16 * 2 ** repeats, MAX_BACKOFF);
    entry.failure = { error, isFatal: isFatal(entry, load), repeats, keptUntil, timesThrown: 0 };
  }
  entry.triedAt = store.now();
  emit(entry, 'error', load.cause, { error });
  report(store, error, entry.key);
  finish(entry, load, { error }, isWatched(entry));
}

/** Calls a load's function, once no gate holds it back. */
export function beginAttempt(entry: Entry, load: Load, begun?: BegunAttempt): void {
  const { store } = entry;
  if (entry.load !== load || load.attempt) return;
  load.retryAt = undefined;
  for (const plugin of store.plugins) {
    const gate = !begun && plugin.gate?.(entry);
    if (gate) return void gate.then(() => resumeLoad(entry, load));
  }

  const attempt = (load.attempt = begun ?? { key: entry.key });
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
  load.undecided = [];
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

function resumeLoad(entry: Entry, load: Load): void {
  beginAttempt(entry, load);
  flush(entry.store);
}

/** Aborts the attempt in flight. The next begins a microtask later, so a burst costs one request. */
export function restartLoad(entry: Entry, load: Load): void {
  abortAttempt(entry.store, load);
  soon(() => resumeLoad(entry, load));
}

/**
 * Sees to it that a load is under way: joins the one in flight, supersedes it if it is outdated, or
 * starts one. Returns that load, which has ended already if its function is sync.
 */
export function requestLoad(
  entry: Entry,
  cause: Cause,
  source: Source | undefined = sourceOf(entry),
  begun?: BegunAttempt,
): Load | undefined {
  let { load } = entry;
  if (!source) return load;

  if (!load) {
    load = { ...defer<Outcome>(), cause, source, failedAttempts: 0, undecided: [] };
    load.isAwaited = cause === 'fetch' || cause === 'prefetch';
    setLoad(entry, load);
    review(entry);
    beginAttempt(entry, load, begun);
  } else if (load.isOutdated && !(load.isReplacement && load.attempt)) {
    Object.assign(load, { cause, source, failedAttempts: 0, isReplacement: true });
    restartLoad(entry, load);
  }
  return load;
}
