import { getCurrentStore } from '../store/store';
import { checkMutation } from './checks';
import { MUTATION, promiseOf } from './run';
import { startRun } from './sending';
import type { MutationOptions } from './types';

declare const isMutation: unique symbol;

/** A named mutation. `Value` is what its function resolves with. */
export interface Mutation<Args extends readonly unknown[], Value> {
  /** Runs it. Resolves when the watched reloads have landed, and rejects on failure, though ignoring that is safe. */
  (...args: Args): Promise<Value>;
  /** Exists only as a type. */
  readonly [isMutation]: true;
}

/**
 * Defines a write once, with what it means for the store. Call it directly, which uses the
 * module-level store, or pass it to `useMutation`, `usePendingMutations` or `outbox`.
 *
 * @example
 * const addTask = mutation('addTask', (task: Task) => api.add(task), { invalidates: ['tasks'] });
 * await addTask({ id: crypto.randomUUID(), title: 'Write' });
 */
export function mutation<Args extends unknown[], Value>(
  name: string,
  fn: (...args: Args) => Value | PromiseLike<Value>,
  options?: NoInfer<MutationOptions<Args, Value>>,
): Mutation<Args, Value> {
  if (typeof name !== 'string' || !name) {
    throw new TypeError(
      'mutation() takes a name and a function' +
        (process.env.NODE_ENV !== 'production' ? ", as in mutation('addTask', api.add)" : ''),
    );
  }
  checkMutation(fn, options);
  const run = (...args: Args): Promise<Value> =>
    promiseOf(startRun(getCurrentStore(), run, undefined, args));
  const definition = { name, fn, options: { ...options } };
  return Object.assign(run, { [MUTATION]: definition }) as unknown as Mutation<Args, Value>;
}
