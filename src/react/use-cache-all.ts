import { useMemo, useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { NOTHING } from '../store/state';
import { required, useStoreInScope } from './context';
import { readGroup, toThrowForGroup, type Group, type GroupState } from './group';
import type { CheckedItems, ReadItem, ReadValues } from './group-types';
import { useCommitEffect } from './use-commit-effect';

export type { ReadItem, ReadValues };

function commit(state: GroupState, group: Group): void {
  state.onScreen = group;
  state.pending = undefined;
}

/**
 * Reads several values side by side: it starts every load, then suspends once. The list may change
 * length between renders. `invalidate` reloads them all.
 *
 * @example
 * const [[user, posts]] = useCacheAll([[getUser, [id]], [['posts', id], loadPosts]]);
 */
export function useCacheAll<const Items extends readonly ReadItem[], const Firsts, const Seconds>(
  items: Items & CheckedItems<Firsts, Seconds>,
): [values: ReadValues<Items>, invalidate: () => Promise<void>] {
  const store = required(useStoreInScope());
  const [state] = useState<GroupState>({});
  const group = readGroup(store, state, items);
  const values = useSyncExternalStore(group.subscribe, group.getSnapshot, group.getServerSnapshot);
  useCommitEffect(() => commit(state, group), [state, group]);
  const result = useMemo(() => [values, group.invalidate], [values, group]);
  if (values.includes(NOTHING)) throw toThrowForGroup(group, values, useCacheAll);
  return result as never;
}
