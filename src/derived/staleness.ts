// Staleness is pushed and values are pulled. A change marks every entry downstream at once, before
// any of them loads. Each load then waits for its inputs, so they settle first whatever the order.

import { isWatched } from '../store/entry';
import { callLater } from '../store/events';
import { invalidateEntry } from '../store/invalidation';
import { requestLoad } from '../store/loads';
import type { Entry } from '../store/state';
import type { Edge, Graph } from './graph';

/** Reloads an entry once the store is consistent, if it is stale and watched then. */
export function reloadLater(entry: Entry): void {
  callLater(entry.store, () => {
    if (entry.invalidatedBy && isWatched(entry)) requestLoad(entry, entry.invalidatedBy);
  });
}

function markDependent(edge: Edge): void {
  const { entry, run, graph } = edge.dependent;
  const { load } = entry;
  const hasUsedInput = run?.load.attempt === run?.attempt && !!run?.answered.has(edge);
  const wasOutdated = load?.isOutdated;
  if (hasUsedInput) run!.validUntil = Math.min(run!.validUntil, graph.clock);
  invalidateEntry(entry, 'input');
  // A run that has yet to get this input will get the new value, and need not start over.
  if (load && !hasUsedInput) load.isOutdated = wasOutdated;
}

/** Marks stale the dependents at these edges and all downstream of them, and reloads the watched ones. */
export function outdate(edges: Iterable<Edge>): void {
  const queue = [...edges];
  for (const edge of queue) {
    const { entry, dependents } = edge.dependent;
    if (edge.isCurrent) {
      edge.isCurrent = false;
      markDependent(edge);
      for (const next of dependents) if (next.isCurrent) queue.push(next);
    }
    reloadLater(entry);
  }
}

/** Lists all that is downstream of some entries. */
export function followersOf({ vertices }: Graph, entries: Entry[]): Entry[] {
  const reached = new Set(entries);
  const given = reached.size;
  for (const entry of reached) {
    vertices.get(entry)?.dependents.forEach(({ dependent }) => reached.add(dependent.entry));
  }
  return [...reached].slice(given);
}
