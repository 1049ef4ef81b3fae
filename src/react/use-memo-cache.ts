import { useMemo, useState } from 'react';
import { dropResults, resultFor, type MemoTable } from '../data/memo-table';
import type { DepsFor } from './readers/read-types';

/** Returns what `fn` gave for these deps before, or calls it with them and keeps the result. */
export type Memo = <Args extends readonly unknown[], Result>(
  fn: (...args: Args) => Result,
  deps: DepsFor<Args>,
) => Result;

/** Drops all results, or those whose deps the predicate accepts. Any other argument is ignored. */
export type InvalidateMemo = {
  <Deps extends unknown[] = unknown[]>(predicate: (...deps: Deps) => boolean): void;
  (): void;
};

type MemoState = [MemoTable, InvalidateMemo];

/**
 * Returns a memo of this component's own that works in loops and conditions. It keeps the `size`
 * most recently used results, told apart by their deps alone.
 *
 * @example
 * const [memo] = useMemoCache(100);
 * const rows = ids.map((id) => memo(() => layOut(id), [id]));
 */
export function useMemoCache(size: number): [memo: Memo, invalidate: InvalidateMemo] {
  if (typeof size !== 'number' || !(size >= 0)) {
    throw new TypeError(
      'Invalid "size"' +
        (process.env.NODE_ENV !== 'production'
          ? ': useMemoCache takes the number of results to keep, from 0 up.'
          : ''),
    );
  }
  // A new state object gives `memo` a new identity, which is what compiled components go by.
  const [state, setState] = useState((): MemoState => {
    const table: MemoTable = { keyed: {}, size: 0 };
    function invalidate(predicate?: unknown): void {
      dropResults(table, predicate);
      setState([table, invalidate]);
    }
    return [table, invalidate];
  });
  return useMemo(() => {
    const [table, invalidate] = state;
    const memo: Memo = (fn, deps) => resultFor(table, fn, deps, size);
    return [memo, invalidate];
  }, [state, size]);
}
