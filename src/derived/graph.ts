// The data of `derived`: which entries were computed from which.

import type { Entry, Load, Source, Store, Watcher } from '../store/state';
import type { Cause } from '../store/types';

/** Says that `dependent` has read `input`. */
export interface Edge {
  readonly input: Vertex;
  readonly dependent: Vertex;
  /** How the dependent loads the input. */
  source: Source;
  /** The value that the dependent last got, or `NOTHING` if it got an error or has yet to get one. */
  seen: unknown;
  /** The input has neither changed nor gone stale since the dependent got `seen`. */
  isCurrent: boolean;
  /** The run that is waiting for the input's load. */
  waiter?: Run;
  /** Keeps the input in the store while the dependent is loading or reserved for a render. */
  isKept?: boolean;
  /** Keeps the input live while the dependent is watched. */
  watcher?: Watcher;
}

/** One read from outside, with all the loads of inputs that it leads to. */
export interface Demand {
  /** An input that arrived since then is fresh whatever its `ttl`, so `ttl: 0` loads it only once. */
  readonly since: number;
  readonly cause: Cause;
}

/** One attempt at a dependent's value. */
export interface Run {
  readonly vertex: Vertex;
  readonly load: Load;
  readonly attempt: Load['attempt'];
  readonly demand: Demand;
  /** An input caused it while the dependent was watched, so its inputs have been kept live. */
  readonly isPushed: boolean;
  /** Each input's answer, so that reading one twice gives one value. */
  readonly answers: Map<Edge, Promise<unknown>>;
  /** The inputs whose answers have arrived. */
  readonly answered: Set<Edge>;
  /** The inputs that the function has read, in order. It asked for those of one batch together. */
  readonly batches: Edge[][];
  /** By the graph's clock: the latest change among the answers, and until when all were current. */
  newest: number;
  validUntil: number;
  /** When the value that it returned was computed. Absent until it has returned one. */
  computedAt?: number;
  isOver?: boolean;
}

/** An entry that is derived, is an input, or both. */
export interface Vertex {
  readonly graph: Graph;
  readonly entry: Entry;
  readonly inputs: Map<Vertex, Edge>;
  readonly dependents: Set<Edge>;
  isDerived?: boolean;
  /** By the graph's clock: when it last got a value, and when its latest load began. */
  changedAt: number;
  loadBeganAt: number;
  /** When the first of its inputs, or of theirs, expires. */
  expiresAt: number;
  /** What its load in flight is for. */
  demand?: Demand;
  /** The latest run of its load in flight. */
  run?: Run;
  /** How its value came about. Absent if the function has to run whatever the inputs say. */
  origin?: { batches: Edge[][]; seen: Map<Edge, unknown>; computedAt: number };
}

/** A store's derived entries and their inputs. */
export interface Graph {
  readonly store: Store;
  readonly vertices: Map<Entry, Vertex>;
  /** Counts changes, to tell which values were current at the same time. */
  clock: number;
}

/** Returns an entry's vertex, adding one if need be. */
export function ensureVertex(graph: Graph, entry: Entry): Vertex {
  let vertex = graph.vertices.get(entry);
  if (!vertex) {
    // Nothing is known of its past: it may have changed just now, and its load may be old.
    const times = { changedAt: ++graph.clock, loadBeganAt: 0, expiresAt: Infinity };
    vertex = { graph, entry, inputs: new Map(), dependents: new Set(), ...times };
    graph.vertices.set(entry, vertex);
  }
  return vertex;
}

/** Whether the store still waits for a run's answer. */
export function isActive(run: Run | undefined): run is Run {
  return !!run && !run.isOver && run.load.attempt === run.attempt;
}
