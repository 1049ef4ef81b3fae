import { flush } from './events';
import type { Store } from './state';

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

/**
 * Starts a timer, unless one of that name is running. A very long one fires early. The store of a
 * server request runs only its deadline timer, so that nothing outlives the request.
 */
export function startTimer(
  store: Store,
  name: string,
  delay: number,
  task: () => void,
  keepsProcess?: boolean,
): void {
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
  if (!keepsProcess) timer.unref?.();
}
