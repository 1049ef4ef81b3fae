// A run's way: optimistic layers, its turn in the queue, the request and its retries, then settling.ts.

import { noop } from '../data/deferred';
import { isRedirect } from '../data/navigation';
import { flush, safely } from '../store/events';
import { retryDelayOf } from '../store/retries';
import type { Store } from '../store/state';
import { checkMutation } from './checks';
import { callFunction } from './context';
import { applyDraft, rollBack } from './draft';
import { joinQueue } from './queues';
import { registryOf, setStatus } from './registry';
import { createRun, definitionOf, isOpen, type AnyOptions, type Run } from './run';
import { discard, fail, succeed } from './settling';

/** Runs a run's `optimistic` functions. The caller flushes. */
export function showChanges({ store, optionSets, args, changes }: Run): void {
  try {
    for (const { optimistic } of optionSets) {
      if (optimistic) applyDraft(store, (draft) => optimistic(draft, ...args), changes);
    }
  } catch (error) {
    changes.onThrow(error);
  }
}

/** Makes one attempt. A Server Action that redirects has succeeded, with no result. */
export async function attempt(run: Run): Promise<unknown> {
  try {
    return await callFunction(run);
  } catch (error) {
    if (!isRedirect(error)) throw error;
    // The caller hears at once: a redirect that waited for the reloads could undo a later navigation.
    run.outcome.resolve({ type: 'redirect', result: error });
  }
}

/** Waits before a retry. The sender's `retry` and the run's abort cut the wait short. */
function pause({ controller, sender }: Run, delay: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(end, delay);
    function end(): void {
      clearTimeout(timer);
      controller.signal.removeEventListener('abort', end);
      resolve();
    }
    sender!.retry = end;
    controller.signal.addEventListener('abort', end);
  });
}

/** Sends a run in its turn. The next in its queue does not wait for the reloads. */
async function send(run: Run): Promise<void> {
  const { store, settings } = run;
  const turn = settings.queue === undefined ? undefined : joinQueue(store, settings.queue);
  const update = (status: 'queued' | 'sending', error?: unknown): void => {
    if (isOpen(run)) setStatus(run, status, error);
    flush(store);
  };
  try {
    if (turn?.ready) {
      update('queued');
      await turn.ready;
    }
    for (update('sending'); isOpen(run); update('sending')) {
      try {
        return succeed(run, await attempt(run));
      } catch (error) {
        const delay = safely(() => retryDelayOf(settings, run.attempts, error));
        if (delay === undefined || !isOpen(run)) return failNow(run, error);
        const waiting = pause(run, delay);
        update('queued', error);
        await waiting;
      }
    }
  } finally {
    turn?.leave();
  }
}

function failNow(run: Run, error: unknown): void {
  run.changes.onThrow(error);
  flush(run.store);
}

function sendFromMemory(run: Run): void {
  const { store, changes } = run;
  run.sender = {
    retry: noop,
    discard() {
      discard([run]);
      flush(store);
    },
  };
  changes.onThrow = (error) => {
    setStatus(run);
    fail(run, error);
  };
  showChanges(run);
  // Nobody is to see the first half of a draft that failed.
  if (run.phase === 'failed') rollBack([changes]);
  const sending = store.runInScope?.(() => send(run)) ?? send(run);
  void sending.then(() => registryOf(store).runs.delete(run.id));
}

/** Starts a run of a plain function, or of one made by `mutation`, whose options `given` adds to. */
export function startRun(
  store: Store,
  fn: unknown,
  given: object | undefined,
  args: readonly unknown[],
): Run {
  checkMutation(fn, given);
  const run = createRun(store, definitionOf(fn), given as AnyOptions | undefined, args);
  const { runs, outboxes } = registryOf(store);
  runs.set(run.id, run);
  (outboxes.get(run.definition.name) ?? sendFromMemory)(run);
  return run;
}
