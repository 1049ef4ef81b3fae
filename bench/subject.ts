import type { ReactNode } from 'react';

/** The small value that each entry holds. */
export interface Item {
  id: number;
  version: number;
}

/** How a run sets a library up. */
export interface Setup {
  /** Keys are `['item', { group, id }]` rather than `['item', group, id]`. */
  hasObjectKeys?: boolean;
  /** Milliseconds that a value is fresh; for ever if absent. */
  ttl?: number;
  /** Leaves the library's default cap on entries in place. */
  isCapped?: boolean;
  /** Reads with `useCacheState`. The peers' `useQuery` and `useSWR` are used either way. */
  neverSuspends?: boolean;
  /** The entries will be invalidated by a filter. */
  isFiltered?: boolean;
}

/** One library with a new, empty store. A library leaves out what it cannot do. */
export interface Subject {
  wrap(children: ReactNode): ReactNode;
  /** Reads an entry that is in the store, with an inline key and function. */
  useItem(id: number): Item;
  /** Reads an entry that is not, suspending meanwhile. */
  useLoadedItem?(id: number): Item;
  /** Computes a value for one component, again only when `id` changes. */
  useComputed?(id: number): number;
  /** Reads the number stored for a list of ids, which is part of the key. */
  useCount?(ids: number[]): number;
  /** Stores a list's length for `useCount`. */
  writeCount?(ids: number[]): void;
  /** Writes the entries from 0 up to `count`. */
  write(count: number, version: number): void;
  invalidateGroup?(group: number): unknown;
  countInvalidated?(): number;
  /** Loads a value under one key, again at each call, and resolves with what the store then holds. */
  reload?<Value>(value: Value): Promise<Value>;
  dispose(): void;
}

export type CreateSubject = (setup: Setup) => Subject;

export const GROUP_SIZE = 10;

export function keyOf({ hasObjectKeys }: Setup, id: number): unknown[] {
  const group = Math.floor(id / GROUP_SIZE);
  return hasObjectKeys ? ['item', { group, id }] : ['item', group, id];
}

export async function loadItem(id: number): Promise<Item> {
  return { id, version: 0 };
}

/** For reads that must be hits: a library that loads shows a value that fails the check. */
export async function loadWrongItem(id: number): Promise<Item> {
  return { id, version: -1 };
}

/** The same for `useCount`. */
export async function loadWrongCount(): Promise<number> {
  return -1;
}
