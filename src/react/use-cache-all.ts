import { useMemo } from 'react';
import { NOTHING } from '../store/state';
import { toThrowForGroup, type GroupMode } from './readers/group';
import type { CheckedItems, ReadItem, ReadValues } from './readers/group-types';
import { useGroup } from './readers/use-group';
import { viewValue } from './readers/value-view';

export type { ReadItem, ReadValues };

const MODE: GroupMode = { hook: useCacheAll, view: viewValue };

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
  const [group, values] = useGroup(MODE, items);
  const result = useMemo(() => [values, group.invalidate], [values, group]);
  if (values.includes(NOTHING)) throw toThrowForGroup(group, values, useCacheAll);
  return result as never;
}
