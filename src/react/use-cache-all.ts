import { useMemo, useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { NOTHING } from '../core/state';
import type { EntryOptions, Key, Loader } from '../core/types';
import { required, useStoreInScope } from './context';
import { readGroup, toThrowForGroup, type Group, type GroupInstance } from './group';
import { useCommitEffect } from './use-commit-effect';

type ItemOptions = EntryOptions<never> & {
  select?: (value: never) => unknown;
  initialValue?: unknown;
};

/** As much of a `cached` function as tells its types. */
type CachedCall<Args extends readonly unknown[], Value> = (...args: Args) => Promise<Value>;

/** One read of `useCacheAll`: a `cached` function with its arguments, or a key with a function. */
export type ReadItem =
  | readonly [
      fn: { prefetch: (...args: never) => unknown },
      args?: readonly unknown[] | null,
      options?: ItemOptions,
    ]
  | readonly [key: Key | null, fn: Loader<unknown>, options?: ItemOptions];

/** Holds each item's arguments to what its function takes. */
type Checked<Item> = Item extends readonly [CachedCall<infer Args, unknown>, ...unknown[]]
  ? [] extends Args
    ? readonly [unknown, (Readonly<Args> | null)?, unknown?]
    : readonly [unknown, Readonly<Args> | null, unknown?]
  : Item;

type IfNull<Given> = null extends Given ? undefined : never;

type Loaded<Item> = Item extends readonly [
  unknown,
  unknown,
  { select: (value: never) => infer Selected },
]
  ? Selected
  : Item extends readonly [CachedCall<never, infer Result>, ...unknown[]]
    ? Awaited<Result>
    : Item extends readonly [unknown, (context: never) => infer Result, ...unknown[]]
      ? Awaited<Result>
      : never;

/** The values of a list of reads, by position. */
export type ReadValues<Items extends readonly ReadItem[]> = {
  -readonly [Index in keyof Items]: Items[Index] extends infer Item extends ReadItem
    ? Loaded<Item> | IfNull<Item[0] | Item[1]>
    : never;
};

function createInstance(): GroupInstance {
  return { committed: undefined, attempted: undefined };
}

function commit(instance: GroupInstance, group: Group): void {
  instance.committed = group;
  instance.attempted = undefined;
}

/**
 * Reads several values side by side: it starts every load, then suspends once. The list may change
 * length between renders. `invalidate` reloads them all.
 *
 * @example
 * const [[user, posts]] = useCacheAll([[getUser, [id]], [['posts', id], loadPosts]]);
 */
export function useCacheAll<const Items extends readonly ReadItem[]>(
  items: Items & NoInfer<{ readonly [Index in keyof Items]: Checked<Items[Index]> }>,
): [values: ReadValues<Items>, invalidate: () => Promise<void>] {
  const store = required(useStoreInScope());
  const [instance] = useState(createInstance);
  const group = readGroup(store, instance, items);
  const values = useSyncExternalStore(group.subscribe, group.getSnapshot, group.getServerSnapshot);
  useCommitEffect(() => commit(instance, group), [instance, group]);
  const result = useMemo(() => [values, group.invalidate], [values, group]);
  if (values.includes(NOTHING)) throw toThrowForGroup(group, values);
  return result as never;
}
