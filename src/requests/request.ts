import { isThenable } from '../data/deferred';
import { cancelDeadline, setDeadline } from '../store/deadlines';
import { getConfigured, ownDefaultsOf } from '../store/options/configured';
import { isWatched } from '../store/entry';
import { findEntries } from '../store/filters';
import { deadlineOf } from '../store/retention';
import { backoff } from '../store/retries';
import type { Entry, Store } from '../store/state';
import { stopTimers } from '../store/timers';
import { deliverWakes, wake } from '../suspense/waking';
import { abortLoad } from './ending';
import { runInRequest } from './scope';
import { findServed } from './served';

// Next.js takes `Date.now()` or `Math.random()` in a prerender for a dependence on the request.
function readClock(): number {
  return performance.timeOrigin + performance.now();
}

function retryDelay(attempt: number): number {
  return backoff(attempt) * (1 - (performance.now() % 1) / 4);
}

/** React does not say when it aborts a render. So each retry wakes it, and ends if it did not come back. */
function retryIfWanted(entry: Entry, onDue: Store['onDue']): void {
  if (entry.load?.isAwaited || isWatched(entry)) {
    wake(entry);
    onDue(entry);
  } else {
    abortLoad(entry);
  }
}

/** A query builder's thenable starts its work only when it is awaited, which must be in scope too. */
function start<Result>(result: Result): Result {
  return isThenable(result) ? (Promise.resolve(result) as Result) : result;
}

/**
 * Fits a store for a server: it takes the defaults of `configure`, and it leaves no timer, and so goes
 * when nothing refers to it.
 */
export function fitForServer(store: Store): Store {
  if (store.isForRequest) return store;
  // The two clocks drift apart in a long-lived process, which must not age what the store holds.
  const drift = store.size && store.now() - readClock();
  store.isForRequest = true;
  store.now = () => readClock() + drift;
  store.defaults = { retryDelay, ...store.defaults, ...getConfigured(), ...ownDefaultsOf(store) };
  const { onDue } = store;
  store.onDue = (entry) => retryIfWanted(entry, onDue);
  [...store.deadlines].forEach(cancelDeadline);
  stopTimers(store);
  deliverWakes(store);
  for (const entry of store.inFlight) setDeadline(entry, deadlineOf(entry));
  return store;
}

/** Gives a store over to one server request, and forgets what earlier renders showed of it. */
export function dedicateToRequest(store: Store): Store {
  fitForServer(store).runInScope = (run) => runInRequest(store, () => start(run()));
  for (const entry of findEntries(store)) {
    const served = findServed(entry);
    if (served) served.getValue = served.wasLoading = undefined;
  }
  return store;
}
