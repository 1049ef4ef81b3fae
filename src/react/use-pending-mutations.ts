import { useMemo } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { noop } from '../data/deferred';
import type { Mutation } from '../mutations/mutation';
import { pendingIn } from '../mutations/pending';
import { definitionOf } from '../mutations/run';
import type { PendingMutation } from '../mutations/types';
import type { Store } from '../store/state';
import { useStoreInScope } from './context';

const NONE: readonly PendingMutation[] = [];
const none = (): readonly PendingMutation[] => NONE;

interface View {
  subscribe: (onChange: () => void) => () => void;
  list: () => readonly PendingMutation[];
}

/** Follows the runs of one name, or all. The runs of other names leave its list as it is. */
function createView(store: Store | undefined, name: string | undefined): View {
  if (!store) return { subscribe: () => noop, list: none };
  const pending = pendingIn(store);
  let all = NONE;
  let chosen = NONE;
  return {
    subscribe: pending.subscribe,
    list() {
      if (all === pending.list()) return chosen;
      all = pending.list();
      const next = name === undefined ? all : all.filter((item) => item.name === name);
      const isSame = next.length === chosen.length && next.every((item, at) => item === chosen[at]);
      return isSame ? chosen : (chosen = next);
    },
  };
}

/**
 * Lists the runs that the server has yet to accept, oldest first, wherever they were started: those
 * of one named mutation, or all.
 *
 * @example
 * const isSaving = usePendingMutations().length > 0;
 * const titles = usePendingMutations(addTask).map(({ args: [task] }) => task.title);
 */
export function usePendingMutations<Args extends readonly unknown[] = readonly unknown[]>(
  mutation?: Mutation<Args, unknown>,
): ReadonlyArray<PendingMutation<Args>> {
  const store = useStoreInScope();
  const name = mutation && definitionOf(mutation).name;
  if (mutation !== undefined && !name) {
    throw new TypeError('usePendingMutations() takes a function made by mutation(), or nothing');
  }
  const { subscribe, list } = useMemo(() => createView(store, name), [store, name]);
  return useSyncExternalStore(subscribe, list, none) as ReadonlyArray<PendingMutation<Args>>;
}
