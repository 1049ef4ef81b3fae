import type { Key, Loader, ReadOptions } from '../../store/types';
import type { SkippedArgs, SkippedKey } from './read-types';
import type { CacheState } from './state-view';

/** One read of `useCacheAll`: a `cached` function with its arguments, or a key with a function. */
export type ReadItem =
  | readonly [
      fn: { prefetch: (...args: never) => unknown },
      // The empty tuple has TypeScript infer arguments as a tuple, also in a mapped list.
      args?: readonly unknown[] | readonly [] | SkippedArgs,
      options?: object,
    ]
  | readonly [key: Key | SkippedKey, fn: Loader<unknown>, options?: object];

type ArgsOf<First> = First extends (...args: infer Args) => unknown
  ? Readonly<Args> | SkippedArgs
  : unknown;

type NeedsArgs<First> = First extends (...args: infer Args) => unknown
  ? [] extends Args
    ? unknown
    : { 1: unknown }
  : unknown;

type OptionsOf<Fn> = Fn extends (...args: never) => infer Result
  ? ReadOptions<Awaited<Result>, unknown>
  : unknown;

/**
 * Holds each item's arguments and options to its function, which is its first or its second member.
 * Those are inferred apart from the items, so that they are known in time to type `select`.
 */
export type CheckedItems<Firsts, Seconds> = {
  readonly [Index in keyof Firsts]: readonly [
    Firsts[Index],
    ArgsOf<Firsts[Index]>?,
    OptionsOf<Firsts[Index]>?,
  ] &
    NeedsArgs<Firsts[Index]>;
} & {
  readonly [Index in keyof Seconds]: readonly [
    unknown,
    Seconds[Index]?,
    OptionsOf<Seconds[Index]>?,
  ];
};

type IfSkipped<Item extends ReadItem> = [
  Extract<Item[0], SkippedKey> | Extract<Item[1], SkippedArgs>,
] extends [never]
  ? never
  : undefined;

type Returned<Item extends ReadItem> =
  Extract<Item[0] | Item[1], (...args: never) => unknown> extends (...args: never) => infer Result
    ? Result
    : never;

type Loaded<Item extends ReadItem> = Item[2] extends { select: (value: never) => infer Selected }
  ? Selected
  : Awaited<Returned<Item>>;

/** The values of a list of reads, by position. */
export type ReadValues<Items extends readonly ReadItem[]> = {
  -readonly [Index in keyof Items]: Items[Index] extends infer Item extends ReadItem
    ? Loaded<Item> | IfSkipped<Item>
    : never;
};

/** The states of a list of reads, by position. */
export type ReadStates<Items extends readonly ReadItem[]> = {
  -readonly [Index in keyof Items]: Items[Index] extends infer Item extends ReadItem
    ? CacheState<Loaded<Item>, Returned<Item>>
    : never;
};
