import { touch, unlink, type Linked, type RecencyList } from './recency';
import { emptyNode, ensureNode, entriesUnder, findNode, type TreeNode } from './tree';

interface MemoResult extends Linked<MemoResult> {
  node: TreeNode<MemoResult>;
  deps: readonly unknown[];
  value: unknown;
}

/** Results by their deps, compared by identity. */
export interface MemoTable extends RecencyList<MemoResult> {
  keyed: TreeNode<MemoResult>;
}

/** A `Map` takes -0 for 0, and `Object.is` does not. */
const NEGATIVE_ZERO = {};

function tokenFor(dep: unknown): unknown {
  return Object.is(dep, -0) ? NEGATIVE_ZERO : dep;
}

function dropResult(table: MemoTable, result: MemoResult): void {
  unlink(table, result);
  emptyNode(result.node);
}

/** Takes the value once it is known, since its function may throw, or use this table itself. */
function addResult(table: MemoTable, deps: readonly unknown[], value: unknown): MemoResult {
  const node = ensureNode(table.keyed, deps, tokenFor);
  if (node.entry) unlink(table, node.entry);
  return (node.entry = { node, deps, value });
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
  const result =
    findNode(table.keyed, deps, tokenFor)?.entry ??
    addResult(table, [...deps], fn(...(deps as never)));
  touch(table, result);
  while (table.size > size) dropResult(table, table.oldest!);
  return result.value as Result;
}

/** Drops the results whose deps the predicate accepts, or all if it is no function. */
export function dropResults(table: MemoTable, predicate: unknown): void {
  entriesUnder(table.keyed)
    .filter(({ deps }) => typeof predicate !== 'function' || predicate(...deps))
    .forEach((result) => dropResult(table, result));
}
