import type { TreeNode } from '../core/state';
import { emptyNode, ensureNode, findNode } from '../core/tree';

type MemoNode = TreeNode<{ deps: readonly unknown[]; value: unknown }>;

/** Results by their deps, compared by identity. */
export interface MemoTable {
  keyed: MemoNode;
  /** The nodes that hold a result, from least to most recently used. */
  used: Set<MemoNode>;
}

/** A `Map` takes -0 for 0, and `Object.is` does not. */
const NEGATIVE_ZERO = {};

function tokenFor(dep: unknown): unknown {
  return Object.is(dep, -0) ? NEGATIVE_ZERO : dep;
}

function dropResult(table: MemoTable, node: MemoNode): void {
  table.used.delete(node);
  emptyNode(node);
}

/** Returns the result for some deps, computing it if need be, and keeps at most `size` results. */
export function resultFor<Result>(
  table: MemoTable,
  fn: (...deps: never) => Result,
  deps: readonly unknown[],
  size: number,
): Result {
  if (typeof fn !== 'function' || !Array.isArray(deps as unknown)) {
    throw new TypeError(
      'memo takes a function and an array of deps' +
        (process.env.NODE_ENV !== 'production' ? ', as in memo(fn, [id])' : ''),
    );
  }
  const { keyed, used } = table;
  // `fn` may throw, or use this table itself, so nothing is added until it has returned.
  const known = findNode(keyed, deps, tokenFor)?.entry;
  const result = known ?? { deps: [...deps], value: fn(...(deps as never)) };
  const node = ensureNode(keyed, deps, tokenFor);
  node.entry = result;
  used.delete(node);
  used.add(node);
  while (used.size > size) dropResult(table, used.values().next().value!);
  return result.value as Result;
}

/** Drops the results whose deps the predicate accepts, or all if it is no function. */
export function dropResults(table: MemoTable, predicate: unknown): void {
  const matches = ({ entry }: MemoNode): unknown =>
    typeof predicate !== 'function' || predicate(...entry!.deps);
  for (const node of [...table.used].filter(matches)) dropResult(table, node);
}
