import type { Attachment, EntryInfo, FilterFields } from '../core';
import type { StoredRecord } from './record';
import type { Settings } from './settings';
import type { PersistStorage } from '../storage/types';

/** An invalidation or a removal, kept until it has been applied to records not yet seen. */
export interface Rule {
  type: 'invalidate' | 'remove' | 'clear';
  matches: (info: EntryInfo) => boolean;
  /** A record whose value arrived later is spared. */
  madeAt: number;
}

/** A command as a note holds it. It reaches the records whose values arrived no later than `madeAt`. */
export type NotedCommand = readonly [type: Rule['type'], madeAt: number, filter: FilterFields];

/** A reading of the whole storage that has yet to answer. */
export interface Scan {
  /** The ids that were being written meanwhile, for which its answer may be out of date. */
  overtaken: Set<string>;
  /** The rules made before it began. Later ones stay for the next. */
  rules: Rule[];
  /** Resolves when it has answered or timed out. */
  ended?: Promise<void>;
}

/** The calls for one id that the storage has yet to answer. */
export interface Flight {
  count: number;
  /** What the latest of them stores; `undefined` for a delete. */
  text: string | undefined;
}

/** All that one call of `persist` knows. Maps and sets are by record id. */
export interface Persister extends Settings {
  storage: PersistStorage;
  attachment: Attachment;

  /** What the storage should hold, least recently written first. */
  records: Map<string, StoredRecord>;
  /** What the storage held when last read or written. */
  saved: Map<string, string>;
  /** To be written or deleted in the next batch. */
  queued: Set<string>;
  /** Their last write failed. `flush` tries them again. */
  failed: Set<string>;
  /** Invalidated or removed since they were saved: the saved text must not outlive a failed write. */
  revoked: Set<string>;
  /** They hold records of a newer format, which are not ours to change. */
  reserved: Set<string>;
  /** Their entries show an optimistic change that no reload has confirmed, which an updater builds on. */
  unconfirmed: Set<string>;

  rules: Rule[];
  scan?: Scan;
  /** A scan has succeeded, and its values have gone into the store unless it is stopped. */
  isRestored?: boolean;
  /** What loads wait for, until the first scan ends or takes too long. */
  restoring?: Promise<void>;

  /** The commands whose effect may not be in the storage yet. */
  unsettled: NotedCommand[];
  /** Some of them are in no note. */
  isNoteDue?: boolean;
  /** The notes that this page has written or applied, to be deleted once their effect is stored. */
  notes: Map<string, 'own' | 'applied'>;

  flights: Map<string, Flight>;
  /** Each resolves when a batch has been answered or has timed out. */
  batches: Set<Promise<void>>;
  /** An older write landed after a newer one was sent, so its id is queued again. */
  needsCorrection?: boolean;
  /** Starts the wait for the next batch, unless it is running. */
  schedule: () => void;

  /** Ids and kinds of failure that `onError` has heard about. */
  reported: Set<string>;
  isStopped?: boolean;
}
