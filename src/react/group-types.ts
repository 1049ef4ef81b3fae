import type { Key, Loader, ReadOptions } from '../store/types';

/** One read of `useCacheAll`: a `cached` function with its arguments, or a key with a function. */
export type ReadItem =
  | readonly [
      fn: { prefetch: (...args: never) => unknown },
      // The empty tuple has TypeScript infer arguments as a tuple, also in a mapped list.
      args?: readonly unknown[] | readonly [] | null,
      options?: object,
    ]
  | readonly [key: Key | null, fn: Loader<unknown>, options?: object];

type ArgsOf<First> = First extends (...args: infer Args) => unknown
  ? Readonly<Args> | null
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

type IfNull<Given> = null extends Given ? undefined : never;

type Loaded<Item extends ReadItem> = Item[2] extends { select: (value: never) => infer Selected }
  ? Selected
  : Extract<Item[0] | Item[1], (...args: never) => unknown> extends (...args: never) => infer Result
    ? Awaited<Result>
    : never;

/** The values of a list of reads, by position. */
export type ReadValues<Items extends readonly ReadItem[]> = {
  -readonly [Index in keyof Items]: Items[Index] extends infer Item extends ReadItem
    ? Loaded<Item> | IfNull<Item[0] | Item[1]>
    : never;
};
