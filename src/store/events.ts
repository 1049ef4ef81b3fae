import type { Entry } from './state';
import type { Command, Store } from './store-state';
import type { CacheEvent, Cause, KeyParts } from './types';

/** Runs a user's callback. If it throws, that is logged and the result is `undefined`. */
export function safely<Result>(callback: (() => Result) | undefined): Result | undefined {
  try {
    return callback?.();
  } catch (error) {
    console.error(error);
  }
}

/** Counts an event and queues it for the store's listeners. */
export function emit(
  { store, key }: Pick<Entry, 'store' | 'key'>,
  type: CacheEvent['type'],
  cause: Cause,
  details?: Pick<CacheEvent, 'error'>,
): void {
  store.counts[type] = (store.counts[type] ?? 0) + 1;
  if (!store.listeners.size) return;
  for (const listener of store.listeners) {
    store.outbox.push(
      () => store.listeners.has(listener) && listener({ type, key, cause, ...details }),
    );
  }
}

/** Queues a failure for the store's `onError`. */
export function report(store: Store, error: unknown, key?: KeyParts): void {
  store.outbox.push(() => store.defaults.onError?.(error, key));
}

/** Queues a command for the store's plugins. */
export function announce(store: Store, command: Command): void {
  for (const plugin of store.plugins) store.outbox.push(() => plugin.onCommand?.(command));
}

/** Queues a call to each of an entry's watchers, which look for themselves at what changed. */
export function notify({ store, watchers }: Entry): void {
  for (const watcher of watchers) store.outbox.push(watcher.onChange);
}

/**
 * Makes the queued calls, in order. Whatever changes a store does this last; a render leaves it to
 * a microtask, because React forbids updating one component while another renders.
 */
export function flush(store: Store): void {
  if (store.isFlushing || !store.outbox.length) return;
  store.isFlushing = true;
  for (const call of store.outbox) safely(call);
  store.outbox = [];
  store.isFlushing = false;
}
