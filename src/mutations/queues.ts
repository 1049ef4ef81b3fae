import { defer } from '../data/deferred';
import type { Store } from '../store/state';
import { registryOf } from './registry';

/** A place in a named queue. */
export interface Turn {
  /** Resolves when all who came earlier have left. Absent if none is ahead. */
  ready: Promise<void> | undefined;
  leave: () => void;
}

/** Joins the end of a store's queue of that name. */
export function joinQueue(store: Store, name: string): Turn {
  const { queues } = registryOf(store);
  const ready = queues.get(name);
  const { promise, resolve } = defer();
  queues.set(name, promise);
  return {
    ready,
    leave() {
      if (queues.get(name) === promise) queues.delete(name);
      resolve();
    },
  };
}
