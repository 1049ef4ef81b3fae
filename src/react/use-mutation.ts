import { useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { checkMutation, runMutation } from '../core/mutation';
import type { MutationOptions } from '../core/mutation-types';
import { isSameFields } from '../core/plain';
import type { Store } from '../core/state';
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

/** An external store rather than React state, so `isPending` shows inside a transition too. */
interface Runner {
  configure: (setup: Setup) => void;
  run: (...args: unknown[]) => Promise<unknown>;
  subscribe: (onChange: () => void) => () => void;
  getState: () => MutationState<unknown>;
}

function createRunner(setup: Setup): Runner {
  const pending = new Set<Promise<unknown>>();
  let latest: Promise<unknown> | undefined;
  let listener: (() => void) | undefined;
  let state: MutationState<unknown> = {
    isPending: false,
    value: undefined,
    error: undefined,
    reset,
  };

  function publish(value?: unknown, error?: unknown): void {
    const next = { isPending: pending.size > 0, value, error, reset };
    if (!isSameFields(state, next)) state = next;
    listener?.();
  }

  function reset(): void {
    pending.clear();
    publish();
  }

  function run(...args: unknown[]): Promise<unknown> {
    const store = required(setup.store);
    const { fullRemovals } = store;
    const promise = runMutation(store, setup.fn, setup.options, args);
    const settle = (value: unknown, error: unknown): void => {
      if (!pending.delete(promise)) return;
      // What was under way at a logout is not the next user's to see.
      if (
        store.fullRemovals !== fullRemovals &&
        (error as Error | undefined)?.name === 'AbortError'
      )
        publish();
      else if (promise === latest) publish(value, error);
      else publish(state.value, state.error);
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
    run,
    configure: (next) => void (setup = next),
    getState: () => state,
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
  const state = useSyncExternalStore(runner.subscribe, runner.getState, runner.getState);
  return [runner.run, state] as never;
}
