import { defer } from '../data/deferred';
import { featureOf } from '../store/shared';
import type { Store } from '../store/state';

/** A place in a named queue. */
export interface Turn {
  /** Resolves when all who came earlier have left. Absent if none is ahead. */
  ready: Promise<void> | undefined;
  leave: () => void;
}

/** For each queue, a promise of its last mutation's end. */
function createQueues(store: Store): Map<string, Promise<void>> {
  const queues = new Map<string, Promise<void>>();
  store.plugins.add({ onClear: () => queues.clear() });
  return queues;
}

/** Joins the end of a store's queue of that name. */
export function joinQueue(store: Store, name: string): Turn {
  const queues = featureOf(store, 'queues', createQueues);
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
