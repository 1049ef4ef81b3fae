import { storeOrCurrent, type Cache } from '../cache/cache';
import type { Store } from '../store/state';
import { registryOf } from './registry';
import type { Sender } from './run';
import type { PendingMutation } from './types';

/** A store's pending mutations, in memory and in its outboxes. */
export interface PendingMutations {
  /** Lists them, oldest first. The list keeps its identity until something changes. */
  list(): readonly PendingMutation[];
  /** Reports each change of the list, until the returned function is called. */
  subscribe(listener: () => void): () => void;
  /** Sends a run again now, if it has failed or is waiting for a retry. */
  retry(id: string): void;
  /** Gives a run up: aborts its signal, takes its changes back and rejects it with an `AbortError`. */
  discard(id: string): void;
}

/** Returns the pending mutations of a store. */
export function pendingIn(store: Store): PendingMutations {
  const registry = registryOf(store);
  const { runs, pending, listeners } = registry;
  const senderOf = (id: string): Sender | undefined =>
    pending.has(id) ? runs.get(id)?.sender : undefined;
  return {
    list: () => (registry.list ??= [...pending.values()]),
    subscribe(listener) {
      if (typeof listener !== 'function') throw new TypeError('A listener must be a function');
      const subscription = (): void => void (listeners.has(subscription) && listener());
      listeners.add(subscription);
      return () => void listeners.delete(subscription);
    },
    retry: (id) => senderOf(id)?.retry(id),
    discard: (id) => senderOf(id)?.discard(id),
  };
}

/**
 * Lists and controls a store's pending mutations outside React. Default: the module-level store.
 *
 * @example
 * const unsent = pendingMutations().list().length;
 */
export function pendingMutations(cache?: Cache): PendingMutations {
  return pendingIn(storeOrCurrent(cache));
}
