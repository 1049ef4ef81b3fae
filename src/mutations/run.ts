import { defer, noop, type Deferred } from '../data/deferred';
import type { Store } from '../store/state';
import type { Changes } from './draft';
import type { MutationOptions } from './types';

/** Names the property in which a function made by `mutation` keeps its definition. */
export const MUTATION: unique symbol = Symbol.for('react-keyed-cache.mutation');

/** The options of any mutation. */
export type AnyOptions = MutationOptions<readonly unknown[], unknown>;

/** What was given to `mutation`. A plain function counts as one with no name and no options. */
export interface Definition {
  name?: string;
  fn: (...args: readonly unknown[]) => unknown;
  options?: AnyOptions;
}

/** How a run ended for its caller. `result` is the value of a success, and otherwise the error. */
export interface Outcome {
  type: 'success' | 'redirect' | 'error' | 'discarded' | 'cleared';
  result: unknown;
}

/** Whoever sends a run: this page from memory, or an outbox. */
export interface Sender {
  /** Sends the run again now, if it has failed or is waiting for a retry. */
  retry(id: string): void;
  /** Gives the run up, and takes its changes back. */
  discard(id: string): void;
}

/** One call of a mutation. */
export interface Run {
  readonly id: string;
  readonly store: Store;
  readonly definition: Definition;
  readonly args: readonly unknown[];
  /** The definition's options, then the caller's. The functions of both run, in that order. */
  readonly optionSets: readonly [definition: AnyOptions, caller: AnyOptions];
  /** Both as one, for those of which the caller's wins. */
  readonly settings: Pick<AnyOptions, 'queue' | 'retry' | 'retryDelay' | 'meta'>;
  readonly outcome: Deferred<Outcome>;
  readonly controller: AbortController;
  /** `answered` lasts for `onSuccess`. A `dropped` run writes nothing more and calls nobody. */
  phase: 'unsent' | 'sent' | 'answered' | 'reloading' | 'failed' | 'dropped';
  attempts: number;
  changes: Changes;
  sender?: Sender;
}

/** Returns the definition behind a function made by `mutation`, or one for a plain function. */
export function definitionOf(fn: unknown): Definition {
  return (fn as { [MUTATION]?: Definition })[MUTATION] ?? { fn: fn as Definition['fn'] };
}

/** `randomUUID` is missing on a page served over plain HTTP, and in React Native. */
function createId(): string {
  const digit = (): string => Math.floor(Math.random() * 16).toString(16);
  return (
    globalThis.crypto?.randomUUID?.() ?? 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, digit)
  );
}

/** Makes an empty list of changes. */
export function noChanges(phase: Changes['phase'], onThrow: Changes['onThrow']): Changes {
  return { edits: [], layers: [], records: [], phase, onThrow };
}

/** Makes a run that has yet to show or send anything. */
export function createRun(
  store: Store,
  definition: Definition,
  given: AnyOptions | undefined,
  args: readonly unknown[],
  id: string = createId(),
): Run {
  const own = definition.options ?? {};
  const added = { ...given };
  return {
    id,
    store,
    definition,
    args,
    optionSets: [own, added],
    settings: {
      queue: added.queue ?? own.queue,
      retry: added.retry ?? own.retry,
      retryDelay: added.retryDelay ?? own.retryDelay,
      meta: own.meta && added.meta ? { ...own.meta, ...added.meta } : (added.meta ?? own.meta),
    },
    outcome: defer(),
    controller: new AbortController(),
    phase: 'unsent',
    attempts: 0,
    changes: noChanges('pending', noop),
  };
}

/** Whether a run has yet to succeed, fail or be dropped. */
export function isOpen({ phase }: Run): boolean {
  return phase === 'unsent' || phase === 'sent';
}

/** Returns the promise that a run's caller gets. Ignoring it is safe. */
export function promiseOf<Value>(run: Run): Promise<Value> {
  const promise = run.outcome.promise.then(({ type, result }) => {
    if (type === 'success') return result as Value;
    // Next.js must see its redirect: from a transition, or else as an unhandled rejection.
    if (type !== 'redirect') promise.catch(noop);
    throw result;
  });
  return promise;
}
