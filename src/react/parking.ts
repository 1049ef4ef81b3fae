import { nextId } from '../store/shared';
import type { Entry, Source } from '../store/state';
import type { Store } from '../store/store-state';
import { ensureNode, entriesUnder, findNode, moveEntry } from '../data/tree';
import { textOfDeps } from './deps';
import type { Mode } from './reader';

// React discards all state of a component that suspends before it mounts, so a private call waits
// in the store, under its function's text and its deps, for the next attempt to find it.

/** Names the line that called a hook. Text alone would not do: minifiers give unrelated closures the same. */
export function callSiteOf(hook: Mode['hook']): string {
  const trace = new Error();
  // Without `captureStackTrace` the first lines are this library's, and the component's follows.
  const lineCount = 'captureStackTrace' in Error ? 2 : 8;
  Error.captureStackTrace?.(trace, hook);
  return String(trace.stack?.split('\n', lineCount));
}

/** Lists the parked calls of functions with this text and equal deps. */
export function parkedLike(store: Store, { fn, args }: Source): Entry[] {
  const node = store.unkeyed.branches?.size && findNode(store.unkeyed, [String(fn)]);
  return node ? entriesUnder(findNode(node, [textOfDeps(args!)])) : [];
}

/** Files a call where later attempts find it. */
export function park(entry: Entry, { fn, args }: Source, owner: unknown): void {
  entry.call = { fn, owner };
  moveEntry(entry, ensureNode(entry.store.unkeyed, [String(fn), textOfDeps(args!), nextId()]));
}

/** Takes a call out of the sight of later attempts. */
export function unpark(entry: Entry): void {
  if (!entry.node) return;
  moveEntry(entry, ensureNode(entry.store.unkeyed, [nextId()]));
}
