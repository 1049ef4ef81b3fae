import { useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { required, useStoreInScope } from '../context';
import { useCommitEffect } from '../use-commit-effect';
import { readGroup, type Group, type GroupMode, type GroupState } from './group';

function commit(state: GroupState, group: Group): void {
  state.onScreen = group;
  state.pending = undefined;
}

/** Reads a list of keyed reads, and returns its group with what each of them shows. */
export function useGroup(mode: GroupMode, items: unknown): [group: Group, views: unknown[]] {
  const store = required(useStoreInScope());
  const [state] = useState<GroupState>({});
  const group = readGroup(mode, store, state, items);
  const views = useSyncExternalStore(group.subscribe, group.getSnapshot, group.getServerSnapshot);
  useCommitEffect(() => commit(state, group), [state, group]);
  return [group, views];
}
