import { useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { isSameFields } from '../data/plain';
import { checkMutation } from '../mutations/checks';
import { runMutation } from '../mutations/mutation';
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

function wasClearedSince({ history }: Store, after: number): boolean {
  return history.remove.some(({ position, filter }) => position > after && filter === undefined);
}

function createRunner(setup: Setup): Runner {
  const pending = new Set<Promise<unknown>>();
  let latest: Promise<unknown> | undefined;
  let listener: (() => void) | undefined;
  let snapshot: Snapshot = [run, { isPending: false, value: undefined, error: undefined, reset }];

  function publish(value?: unknown, error?: unknown): void {
    const next = { isPending: pending.size > 0, value, error, reset };
    if (!isSameFields(snapshot[1], next)) snapshot = [run, next];
    listener?.();
  }

  function reset(): void {
    pending.clear();
    publish();
  }

  function run(...args: unknown[]): Promise<unknown> {
    const store = required(setup.store);
    const { position } = store.history;
    const promise = runMutation(store, setup.fn, setup.options, args);
    const settle = (value: unknown, error: unknown): void => {
      if (!pending.delete(promise)) return;
      // What was under way at a logout is not the next user's to see.
      const isAbort = (error as Error | undefined)?.name === 'AbortError';
      if (isAbort && wasClearedSince(store, position)) publish();
      else if (promise === latest) publish(value, error);
      else publish(snapshot[1].value, snapshot[1].error);
    };
    pending.add((latest = promise));
    publish();
    promise.then(
      (value) => settle(value, undefined),
      (error: unknown) => settle(undefined, error),
    );
    return promise;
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
export function useMutation<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  options?: NoInfer<MutationOptions<Args, Awaited<Result>>>,
): [run: (...args: Args) => Promise<Awaited<Result>>, state: MutationState<Awaited<Result>>] {
  checkMutation(fn, options);
  const setup = { store: useStoreInScope(), fn, options } as Setup;
  const [runner] = useState(() => createRunner(setup));
  useBeforeEffects(() => runner.configure(setup));
  return useSyncExternalStore(runner.subscribe, runner.getSnapshot, runner.getSnapshot) as never;
}
