import { createAbortError } from '../cache/fetching';
import { callLater } from '../store/events';
import { featureOf } from '../store/shared';
import type { Store } from '../store/state';
import type { Run } from './run';
import type { PendingMutation } from './types';

/** A store's mutations. */
export interface Registry {
  /** The runs that `clear()` must end, by id. One that succeeds stays until its reloads have landed. */
  runs: Map<string, Run>;
  /** The runs that the server has yet to accept, by id, oldest first. */
  pending: Map<string, PendingMutation>;
  /** `pending` as a list, made when it is first asked for. */
  list?: readonly PendingMutation[];
  listeners: Set<() => void>;
  /** For each queue, a promise of its last run's end. */
  queues: Map<string, Promise<void>>;
  /** By a mutation's name, an outbox that takes its runs. */
  outboxes: Map<string | undefined, (run: Run) => void>;
}

function createRegistry(store: Store): Registry {
  const registry: Registry = {
    runs: new Map(),
    pending: new Map(),
    listeners: new Set(),
    queues: new Map(),
    outboxes: new Map(),
  };
  store.plugins.add({
    onClear() {
      for (const run of registry.runs.values()) {
        drop(run, 'cleared', 'The cache was cleared before the mutation finished.');
      }
      registry.queues.clear();
    },
  });
  return registry;
}

/** Returns a store's mutations. */
export function registryOf(store: Store): Registry {
  return featureOf(store, 'mutations', createRegistry);
}

/** Lists a run as pending with this status, or without one takes it off the list. The caller flushes. */
export function setStatus(run: Run, status?: PendingMutation['status'], error?: unknown): void {
  const { id, store, definition, args } = run;
  const registry = registryOf(store);
  if (status) registry.pending.set(id, { id, name: definition.name, args, status, error });
  else if (!registry.pending.delete(id)) return;
  registry.list = undefined;
  for (const listener of registry.listeners) callLater(store, listener);
}

/** Ends a run without an answer. The caller takes its changes back, and flushes. */
export function drop(run: Run, type: 'discarded' | 'cleared', message: string): void {
  const { store } = run;
  const error = createAbortError(message);
  // A logout that clears the store in its own `onSuccess` has succeeded.
  if (run.phase !== 'answered') run.outcome.resolve({ type, result: error });
  run.phase = 'dropped';
  registryOf(store).runs.delete(run.id);
  setStatus(run);
  callLater(store, () => run.controller.abort(error));
}
