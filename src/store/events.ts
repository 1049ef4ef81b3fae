import type { Entry, EntryHooks, Store } from './state';
import type { CacheEvent, Cause, KeyParts, Meta } from './types';

/** Runs a user's callback. If it throws, that is logged and the result is `undefined`. */
export function safely<Result>(callback: (() => Result) | undefined): Result | undefined {
  try {
    return callback?.();
  } catch (error) {
    console.error(error);
  }
}

/** Queues a call for when the store is consistent again. */
export function callLater(store: Store, call: (() => void) | undefined): void {
  store.pendingCalls.push(call);
}

/** Tells the store's plugins, at once, what has happened to an entry. */
export function tellPlugins(entry: Entry, hook: keyof EntryHooks, cause?: Cause): void {
  for (const plugin of entry.store.plugins) plugin[hook]?.(entry, cause!);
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
    callLater(
      store,
      () => store.listeners.has(listener) && listener({ type, key, cause, ...details }),
    );
  }
}

/**
 * Queues a failure for the store's `onError`. Without one it goes to the console, unless it
 * `isKnown`: a caller or an error boundary gets it, or it repeats one that was logged.
 */
export function report(
  store: Store,
  error: unknown,
  key?: KeyParts,
  { meta, isKnown }: { meta?: Meta; isKnown?: boolean } = {},
): void {
  const { onError } = store.defaults;
  callLater(store, () => {
    if (onError && meta) onError(error, key, meta);
    else if (onError) onError(error, key);
    else if (!isKnown) console.error(error, ...(key ? [{ key }] : []));
  });
}

/** Queues a call to each of an entry's watchers, which look for themselves at what changed. */
export function notify({ store, watchers }: Entry): void {
  for (const watcher of watchers) callLater(store, watcher.onChange);
}

/**
 * Makes the queued calls, in order. Whatever changes a store does this last; a render leaves it to
 * a microtask, because React forbids updating one component while another renders.
 */
export function flush(store: Store): void {
  if (store.isFlushing || !store.pendingCalls.length) return;
  store.isFlushing = true;
  for (const call of store.pendingCalls) safely(call);
  store.pendingCalls = [];
  store.isFlushing = false;
}
