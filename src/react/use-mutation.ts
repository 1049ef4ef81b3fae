import { useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { isSameFields } from '../data/plain';
import { checkMutation } from '../mutations/checks';
import { promiseOf, type Outcome, type Run } from '../mutations/run';
import { startRun } from '../mutations/sending';
import type { MutationOptions } from '../mutations/types';
import type { Store } from '../store/state';
import { required, useStoreInScope } from './context';
import { useBeforeEffects } from './use-commit-effect';

/** How a hook's mutations stand. */
export interface MutationState<Value> {
  /** Whether any run has yet to settle. A successful one lasts until its reloads have landed. */
  isPending: boolean;
  /** The latest run's result. */
  value: Value | undefined;
  /** What the latest run failed with. */
  error: unknown;
  /** Forgets the runs so far. Those under way carry on. */
  reset: () => void;
}

/** The state that `useMutation` returns. `status` is the latest run's, and narrows the other fields. */
export type MutationStatus<
  Value,
  Args extends readonly unknown[] = unknown[],
> = MutationState<Value> &
  (
    | { status: 'idle'; args: undefined; value: undefined }
    | { status: 'pending'; args: Args; value: undefined }
    | { status: 'success'; args: Args; value: Value }
    | { status: 'error'; args: Args; value: undefined }
  );

/** The fields of the state that describe the latest run. */
type Latest = Pick<MutationStatus<unknown>, 'status' | 'args' | 'value' | 'error'>;

const IDLE: Latest = { status: 'idle', args: undefined, value: undefined, error: undefined };

/** What a run takes from the latest render. */
interface Setup {
  store: Store | undefined;
  fn: (...args: unknown[]) => unknown;
  options: MutationOptions<unknown[], unknown> | undefined;
}

type Snapshot = [run: (...args: unknown[]) => Promise<unknown>, state: MutationState<unknown>];

/** An external store rather than React state, so `isPending` shows inside a transition too. */
interface Runner {
  configure: (setup: Setup) => void;
  subscribe: (onChange: () => void) => () => void;
  getSnapshot: () => Snapshot;
}

function describe({ type, result }: Outcome, args: unknown[]): Latest {
  if (type === 'error') return { ...IDLE, status: type, args, error: result };
  if (type === 'discarded') return IDLE;
  return { ...IDLE, status: 'success', args, value: type === 'success' ? result : undefined };
}

function createRunner(setup: Setup): Runner {
  const pending = new Set<Run>();
  let latestRun: Run | undefined;
  let latest = IDLE;
  let listener: (() => void) | undefined;
  let snapshot: Snapshot = [run, { ...latest, isPending: false, reset }];

  function publish(): void {
    const next = { ...latest, isPending: pending.size > 0, reset };
    if (!isSameFields(snapshot[1], next)) snapshot = [run, next];
    listener?.();
  }

  function reset(): void {
    pending.clear();
    latest = IDLE;
    publish();
  }

  function run(...args: unknown[]): Promise<unknown> {
    const started = startRun(required(setup.store), setup.fn, setup.options, args);
    pending.add((latestRun = started));
    latest = { ...IDLE, status: 'pending', args };
    publish();
    void started.outcome.promise.then((outcome) => {
      if (!pending.delete(started)) return;
      // What was under way at a logout is not the next user's to see.
      if (outcome.type === 'cleared') latest = IDLE;
      else if (started === latestRun) latest = describe(outcome, args);
      publish();
    });
    return promiseOf(started);
  }

  return {
    configure: (next) => void (setup = next),
    getSnapshot: () => snapshot,
    subscribe(onChange) {
      listener = onChange;
      onChange();
      return () => (listener = undefined);
    },
  };
}

/**
 * Returns a function that runs a mutation, and the state of its runs. `run` keeps its identity. It
 * resolves once the watched reloads have landed, and rejects on failure, though ignoring it is safe.
 *
 * @example
 * const [rename, { isPending }] = useMutation(api.rename, { invalidates: [getUser.key(id)] });
 */
export function useMutation<Args extends unknown[], Value>(
  // Naming the value spares a generic wrapper an `Awaited` that TypeScript cannot resolve.
  fn: (...args: Args) => PromiseLike<Value>,
  options?: NoInfer<MutationOptions<Args, Value>>,
): [run: (...args: Args) => Promise<Value>, state: MutationStatus<Value, Args>];
/** The same, for a function that may answer without a promise. */
export function useMutation<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  options?: NoInfer<MutationOptions<Args, Awaited<Result>>>,
): [run: (...args: Args) => Promise<Awaited<Result>>, state: MutationStatus<Awaited<Result>, Args>];
export function useMutation(fn: Setup['fn'], options?: Setup['options']): Snapshot {
  checkMutation(fn, options);
  const setup = { store: useStoreInScope(), fn, options };
  const [runner] = useState(() => createRunner(setup));
  useBeforeEffects(() => runner.configure(setup));
  return useSyncExternalStore(runner.subscribe, runner.getSnapshot, runner.getSnapshot);
}
