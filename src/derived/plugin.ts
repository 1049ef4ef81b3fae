// Keeps the graph in step with the store.

import { featureOf } from '../store/shared';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import type { Cause } from '../store/types';
import { markStale } from '../store/values';
import { unlink, updateUseLater } from './edges';
import { ensureVertex, type Graph, type Run, type Vertex } from './graph';
import { ttlOf } from './inputs';
import { followersOf, outdate, reloadLater } from './staleness';

/** Remembers how a run came by the value that has just landed. */
function recordOrigin(vertex: Vertex, { batches, computedAt }: Run): void {
  const seen = new Map(batches.flat().map((edge) => [edge, edge.seen]));
  // An input that failed, was not awaited or is part of a cycle leaves nothing to compare.
  const isComplete = seen.size === vertex.inputs.size && ![...seen.values()].includes(NOTHING);
  vertex.origin = isComplete ? { batches, seen, computedAt: computedAt! } : undefined;
  vertex.expiresAt = Infinity;
  for (const edge of vertex.inputs.values()) {
    if (edge.seen === NOTHING) continue;
    const { entry, expiresAt } = edge.input;
    vertex.expiresAt = Math.min(vertex.expiresAt, expiresAt, entry.updatedAt + ttlOf(edge));
  }
}

/** A value with no known inputs cannot follow them, so its first reader computes it again. */
function markInputsUnknown({ entry }: Vertex): void {
  if (!entry.store.isForRequest && !entry.invalidatedBy) markStale(entry, 'input');
}

/** Has a value that the function did not compute, such as that of a `set`, follow the known inputs. */
function takeForeignValue(vertex: Vertex, cause: Cause): void {
  const { entry, inputs, run } = vertex;
  vertex.origin = undefined;
  for (const edge of inputs.values()) edge.isCurrent = true;
  // Not for each value from another tab: two tabs would answer each other for ever.
  if (inputs.size && !run && cause !== 'hydrate') return;
  markInputsUnknown(vertex);
  reloadLater(entry);
}

function onWrite(vertex: Vertex, cause: Cause): void {
  const { entry, run, graph, dependents } = vertex;
  const isOwn = run?.computedAt !== undefined && !run.load.attempt && cause === run.load.cause;
  if (isOwn) {
    recordOrigin(vertex, run);
  } else if (vertex.isDerived) {
    takeForeignValue(vertex, cause);
  }
  const isStale = !!entry.invalidatedBy;
  outdate([...dependents].filter(({ seen }) => isStale || !Object.is(seen, entry.value)));
  vertex.changedAt = ++graph.clock;
}

function forgetInputs(vertex: Vertex): void {
  vertex.inputs.forEach(unlink);
  vertex.origin = undefined;
  vertex.expiresAt = Infinity;
}

function onDrop(vertex: Vertex): void {
  forgetInputs(vertex);
  // No invalidation can reach an entry that has left, so its dependents would miss one.
  outdate(vertex.dependents);
  for (const edge of vertex.dependents) {
    edge.dependent.origin = undefined;
    unlink(edge);
  }
  vertex.graph.vertices.delete(vertex.entry);
}

function createPlugin(graph: Graph): Plugin {
  const { store, vertices } = graph;
  const forVertex =
    (handle: (vertex: Vertex, cause: Cause) => void) =>
    (entry: Entry, cause?: Cause): void => {
      const vertex = vertices.get(entry);
      if (vertex) handle(vertex, cause!);
    };
  return {
    onWrite: forVertex(onWrite),
    onDrop: forVertex(onDrop),
    onWatchersChange: forVertex(updateUseLater),
    onUnused: forVertex(updateUseLater),
    onLoadStart: forVertex((vertex) => (vertex.loadBeganAt = graph.clock)),
    onLoadEnd: forVertex((vertex) => {
      vertex.run = vertex.demand = undefined;
      updateUseLater(vertex);
    }),
    onInvalidate: forVertex((vertex, cause) => {
      // `outdate` is what gives this cause, and it goes downstream by itself.
      if (cause === 'input') return;
      vertex.origin = undefined;
      outdate(vertex.dependents);
    }),
    onReset: forVertex((vertex) => {
      forgetInputs(vertex);
      outdate(vertex.dependents);
    }),
    onClear: () => vertices.forEach(forgetInputs),
    followersOf: (entries) => followersOf(graph, entries),
    isExpired(entry) {
      const expiresAt = vertices.get(entry)?.expiresAt ?? Infinity;
      return expiresAt < Infinity && !store.isForRequest && store.now() >= expiresAt;
    },
    describe(entry) {
      const vertex = vertices.get(entry);
      if (!vertex?.isDerived) return;
      return { inputs: [...vertex.inputs.keys()].map((input) => input.entry.key!) };
    },
  };
}

function createGraph(store: Store): Graph {
  const graph: Graph = { store, vertices: new Map(), clock: 0 };
  store.plugins.add(createPlugin(graph));
  return graph;
}

/** Returns the vertex of a derived entry. On the first call, the entry may hold a restored value. */
export function joinGraph(entry: Entry): Vertex {
  const vertex = ensureVertex(featureOf(entry.store, 'derived', createGraph), entry);
  if (!vertex.isDerived && entry.value !== NOTHING) markInputsUnknown(vertex);
  vertex.isDerived = true;
  return vertex;
}
