// React does not say which component a retry belongs to, whether a render follows a throw or a
// reset, or that it has dropped a render. This folder holds all that is inferred about those, and
// this file is what it remembers. Where a guess may be wrong, it errs toward one more request.

import type { Deferred } from '../data/deferred';
import type { KeyParts } from '../data/key-types';
import { featureOf } from '../store/shared';
import type { Entry, Failure, Store } from '../store/state';

/** Keeps an entry, and has it count as fresh, for a render that has yet to commit. */
export interface Reservation {
  /** Sweeps since a render last read it. */
  age: number;
  /** How many of those found that React had nothing to wait for. */
  idleSweeps: number;
  /** How often it has been taken for abandoned. */
  restarts: number;
  /** The readers that have read it since it last woke them, less those that have committed. */
  uncommittedReaders: number;
  /** One of them has committed in this tick. */
  hasCommitted: boolean;
  /** They found no value, so their commit is not a cache hit. */
  hasMissed: boolean;
  /** `wakeCount` when a render first suspended on it. */
  suspendedAt?: number;
  /** The run of unread keys that it counts toward, until a render comes back for it. */
  unreadKeys?: UnreadKeys;
}

/** The promise that renders throw while they are suspended on one load. */
export interface Wait extends Deferred<void> {
  /** Counts up, so that it tells which waits had begun by some moment. */
  id: number;
  timesThrown: number;
  /** `wakeCount` when it was last thrown. */
  wakesSeen?: number;
}

/** An error that renders must throw again until React has shown it. */
export interface Remembered {
  /** It is forgotten when this reaches 0. */
  ticksLeft: number;
  timesThrown: number;
  /** When it was last thrown, or else when it happened. */
  metAt: number;
  /** `countInputs()` at that time. */
  inputsSeen: number;
  /** The id of the newest wait at that time. */
  lastWaitId: number;
}

/** What renders have done about an entry's failures. */
export interface FailureMemory extends Remembered {
  failure: Failure;
  /** How many loads in a row a render has asked for right after a failure. */
  quickLoads: number;
}

/** Attempts at one call of a hook that each suspended on a new key and never came back to it. */
export interface UnreadKeys {
  count: number;
  latest: KeyParts;
  /** `wakeCount` and `countInputs()` at the latest attempt. */
  wakesSeen: number;
  inputsSeen: number;
  verdict?: Remembered & { error: Error };
}

/** What is known about the renders that read one store. */
export interface Renders {
  reservations: Map<Entry, Reservation>;
  /** How many times a render has reserved an entry or suspended on one. */
  readCount: number;

  waits: Map<Entry, Wait>;
  lastWaitId: number;
  /** Waits that have ended, which React has yet to hear of. */
  ended: Wait[];
  /** How many waits React has heard the end of: in all, and as of the last sweep. */
  wakeCount: number;
  wakeCountAtSweep: number;

  failures: Map<Entry, FailureMemory>;
  /** The errors that are remembered now, or may be again when a wait ends. */
  remembered: Set<Remembered>;
  /** `countInputs()` when a render last threw an error. */
  inputsAtThrow: number;
  /** How many mounts in a row have reloaded a value that had only just arrived. */
  quickMounts: WeakMap<Entry, number>;
  /** By the place in the code that reads them. */
  unreadKeys: Map<string, UnreadKeys>;
}

function createRenders(): Renders {
  return {
    reservations: new Map(),
    readCount: 0,
    waits: new Map(),
    lastWaitId: 0,
    ended: [],
    wakeCount: 0,
    wakeCountAtSweep: 0,
    failures: new Map(),
    remembered: new Set(),
    inputsAtThrow: -1,
    quickMounts: new WeakMap(),
    unreadKeys: new Map(),
  };
}

/** Returns what is known about the renders that read a store. */
export function rendersOf(store: Store): Renders {
  return featureOf(store, 'renders', createRenders);
}

/** Whether React may be waiting for any load. */
export function isAnySuspended({ waits, ended }: Renders): boolean {
  return waits.size + ended.length > 0;
}
