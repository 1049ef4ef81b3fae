import { featureOf, getShared } from '../store/shared';
import type { Run } from './run';
import type { MutationContext } from './types';

/** The contexts of the mutation functions on the stack, innermost last. */
function getRunning(): MutationContext[] {
  return featureOf(getShared(), 'runningMutations', () => []);
}

/**
 * Returns the id, attempt and abort signal of the running mutation. Call it before the function's
 * first `await`.
 *
 * @example
 * const addTask = mutation('addTask', (task: Task) => {
 *   const headers = { 'Idempotency-Key': mutationContext().id };
 *   return fetch('/tasks', { method: 'POST', headers, body: JSON.stringify(task) });
 * });
 */
export function mutationContext(): MutationContext {
  const context = getRunning().at(-1);
  if (context) return context;
  throw new Error(
    "mutationContext() works only in a mutation's function, before its first await" +
      (process.env.NODE_ENV !== 'production'
        ? '. Call it on the first line and keep the result.'
        : ''),
  );
}

/** Calls a run's function once, with `mutationContext` answering for it meanwhile. */
export function callFunction(run: Run): unknown {
  const { fn } = run.definition;
  const running = getRunning();
  run.phase = 'sent';
  running.push({ id: run.id, attempt: ++run.attempts, signal: run.controller.signal });
  try {
    return fn(...run.args);
  } finally {
    running.pop();
  }
}
