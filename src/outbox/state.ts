import type { Deferred } from '../data/deferred';
import type { Run, Sender } from '../mutations/run';
import type { PendingMutation } from '../mutations/types';
import type { Reporter } from '../storage/reporter';
import type { Store } from '../store/state';
import type { Channel } from './channel';
import type { RunRecord } from './record-format';
import type { RunStorage } from './run-storage';
import type { Settings } from './settings';

/** A run in the outbox, whichever tab or page made it. */
export interface Item {
  readonly run: Run;
  /** `argsText` is empty if the arguments cannot be serialized. Only this tab knows such a run. */
  readonly record: Omit<RunRecord, 'failure'>;
  readonly queue: Queue;
  status: PendingMutation['status'];
  error?: unknown;
  /** How many of its attempts were judged `'fail'`, for the mutation's own `retry`. */
  refusals: number;
  /** The text that the storage was last known to hold. */
  storedText?: string;
  /** The `clock` when that became known. A read that began earlier says nothing about this run. */
  knownAt: number;
  /** Resolves when its last write has been answered or has timed out, and other tabs have been told. */
  saved?: Promise<void>;
  /** Resolves when the run has ended, so that a request which is still out holds nothing up. */
  readonly ended: Deferred<undefined>;
}

/** The runs that are sent one after another. Those with no `queue` option share the one with no name. */
export interface Queue {
  readonly name: string | undefined;
  readonly items: Item[];
  /** How many attempts in a row have failed. */
  failures: number;
  /** Set while the queue backs off before a retry. */
  timer?: ReturnType<typeof setTimeout>;
  isDraining?: boolean;
}

/** The state of one running outbox. */
export interface Box {
  readonly store: Store;
  readonly settings: Settings;
  readonly reporter: Reporter;
  readonly storage: RunStorage;
  readonly channel: Channel;
  readonly sender: Sender;

  readonly items: Map<string, Item>;
  /** The same items, in the order in which their changes apply. */
  readonly ordered: Item[];
  readonly queues: Map<string | undefined, Queue>;
  /** The highest `order` seen. */
  lastOrder: number;
  /** Resolves when other tabs have been told of every write so far. */
  announced: Promise<void>;

  /** Counts up, to tell what happened before a read began from what happened since. */
  clock: number;
  /** The `clock` at which each ended run ended, until a read shows that its record is gone. */
  readonly endedAt: Map<string, number>;
  /** The `clock` of a `clear()`, until a read has found the records that this tab did not know. */
  clearedAt?: number;
  /** The `clock` at which the newest read that has been answered began. */
  readAt: number;
  /** The latest read. Nothing is sent while it lasts. */
  reading?: Promise<void>;

  /** Present from when this tab asks for the lock until it lets go. `drains` is set once it may send. */
  turn?: { drains?: Set<Promise<void>>; ended?: Promise<void> };
  /** Counts the calls of `resume`. */
  resumes: number;
  isPaused?: boolean;
  /**
   * In another tab the user has signed out, or another owner has signed in, whose cookies a request would
   * carry. This tab sends nothing and shows no stored run until an outbox of its owner starts.
   */
  standsAside?: boolean;
  isStopped?: boolean;
}

/** Whether an item is still in its outbox. */
export function isLive(box: Box, item: Item): boolean {
  return box.items.get(item.run.id) === item;
}
