import { flush } from './events';
import type { Store } from './store-state';

/** A store has at most one timer of each name. */
type TimerName = 'deadline' | 'sweep' | 'settle' | 'quiet' | 'probe' | 'wake';

/** A longer delay makes `setTimeout` fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Stops a timer, if it is running. */
export function stopTimer(store: Store, name: string): void {
  clearTimeout(store.timers.get(name));
  store.timers.delete(name);
}

/** Stops all of a store's timers. */
export function stopTimers(store: Store): void {
  for (const name of store.timers.keys()) stopTimer(store, name);
}

/** Starts a timer, unless one of that name is running. A very long one fires early. */
export function startTimer(store: Store, name: TimerName, delay: number, task: () => void): void {
  if (store.timers.has(name) || (store.isForRequest && name !== 'deadline')) return;
  const timer = setTimeout(
    () => {
      store.timers.delete(name);
      task();
      flush(store);
    },
    Math.min(Math.max(delay, 0), MAX_DELAY),
  );
  store.timers.set(name, timer);
  // Node would otherwise exit in the middle of an awaited `fetch` that is about to retry.
  if (name !== 'deadline' || store.now() >= store.retryingUntil) timer.unref?.();
}
