// An edge passes a dependent's use on to its input: a watched dependent watches it, and one that is
// loading or reserved keeps it. An idle dependent pins nothing, so `gcTime` and `maxEntries` still hold.

import { callLater } from '../store/events';
import { keep, letGo, review } from '../store/retention';
import { NOTHING, type Source } from '../store/state';
import { addWatcher, removeWatcher, reviewWatchersSoon } from '../store/watching';
import type { Edge, Vertex } from './graph';

function setUse(edge: Edge, isKept: boolean, isWatched: boolean): void {
  const { entry } = edge.input;
  const { watcher } = edge;
  if (isWatched && !watcher) {
    addWatcher(entry, (edge.watcher = { index: -1, source: edge.source }));
  } else if (!isWatched && watcher) {
    edge.watcher = undefined;
    removeWatcher(entry, watcher);
  }
  if (isKept === !!edge.isKept) return;
  edge.isKept = isKept;
  if (isKept) return keep(entry);
  // Later, since letting go can evict entries or abort loads, all the way down a long chain.
  callLater(entry.store, () => {
    letGo(entry);
    // A review goes through all the watchers, and an input may have one for each of many dependents.
    if (!entry.keepCount && !entry.watchers.length) review(entry);
  });
}

function updateUse(edge: Edge): void {
  const { load, keepCount, watchers } = edge.dependent.entry;
  setUse(edge, !!load || keepCount > 0, watchers.length > 0);
}

/** Has a dependent's inputs follow its use. */
export function updateUseNow({ inputs }: Vertex): void {
  inputs.forEach(updateUse);
}

/** Does the same once the store is consistent. */
export function updateUseLater(vertex: Vertex): void {
  if (vertex.inputs.size) callLater(vertex.entry.store, () => updateUseNow(vertex));
}

/** Returns the edge from a dependent to an input, adding it if need be. */
export function link(dependent: Vertex, input: Vertex, source: Source): Edge {
  let edge = dependent.inputs.get(input);
  if (!edge) {
    edge = { input, dependent, source, seen: NOTHING, isCurrent: false };
    dependent.inputs.set(input, edge);
    input.dependents.add(edge);
  }
  edge.source = source;
  if (edge.watcher && edge.watcher.source !== source) {
    edge.watcher.source = source;
    reviewWatchersSoon(input.entry);
  }
  updateUse(edge);
  return edge;
}

/** Removes an edge, and its use of the input. */
export function unlink(edge: Edge): void {
  edge.dependent.inputs.delete(edge.input);
  edge.input.dependents.delete(edge);
  setUse(edge, false, false);
}
