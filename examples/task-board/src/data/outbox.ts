import { useEffect, useState } from 'react';
import { usePendingMutations, type PendingMutation } from 'react-keyed-cache';
import { outbox } from 'react-keyed-cache/outbox';
import type { TaskSummary } from './types';
import { addTask, changeTask } from './writes';

/** A write that the server has yet to accept. The first argument of each is its task. */
export type UnsentChange = PendingMutation<readonly [TaskSummary, ...unknown[]]>;

/** Stores a user's writes until the server has them. Returns true once those of an earlier visit show. */
export function useOutbox(owner: string): boolean {
  const [readyFor, setReadyFor] = useState<string>();
  useEffect(() => {
    const box = outbox({ mutations: [addTask, changeTask], owner });
    void box.ready.then(() => setReadyFor(owner));
    return () => box.stop();
  }, [owner]);
  return readyFor === owner;
}

/** The writes in the outbox, from this tab and any other. */
export function useUnsentChanges(): UnsentChange[] {
  return [...usePendingMutations(addTask), ...usePendingMutations(changeTask)];
}
