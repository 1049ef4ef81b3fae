import { cancelDeadline, setDeadline } from './deadlines';
import { deadlineOf } from './retention';
import type { Store } from './state';
import { stopTimers } from './timers';

/** Gives a store over to one server request, so that it leaves no timer and goes when the request does. */
export function dedicateToRequest(store: Store): Store {
  if (store.isForRequest) return store;
  store.isForRequest = true;
  // Next.js takes `Date.now()` during a prerender for a dependence on the time of the request.
  store.now = () => performance.timeOrigin + performance.now();
  [...store.deadlines].forEach(cancelDeadline);
  stopTimers(store);
  for (const entry of store.loading) setDeadline(entry, deadlineOf(entry));
  return store;
}
