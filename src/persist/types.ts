import type { Cache, Filter } from '../core';
import type { PersistStorage } from '../storage/types';

/** What `persist` stores, where, and for how long. */
export interface PersistOptions {
  /** An entry is stored only if one of these filters matches it. */
  include: readonly Filter[];
  /** Default: the module-level store. */
  cache?: Cache;
  /** Default: IndexedDB. */
  storage?: PersistStorage;
  /** Sets these records apart from others in the same storage. Default: `'default'`. */
  name?: string;
  /** Change it when the shape of your data changes: records of another version are dropped. */
  version?: string | number;
  /** Milliseconds that a record is kept, from when its value arrived. Default: 7 days. */
  maxAge?: number;
  /** Cap on records; the least recently written go first. Default: 10,000. */
  maxRecords?: number;
  /** Cap on the characters in all records together. Default: 25,000,000. */
  maxSize?: number;
}

/** The controls of a running `persist`. Its promises never reject. */
export interface Persistence {
  /** Resolves once stored values are in the store, or after 2 seconds without an answer. */
  readonly ready: Promise<void>;
  /** Writes what is queued. Resolves when the storage has answered, failed or timed out. */
  flush(): Promise<void>;
  /** Writes what is queued, and follows the store no further. The records stay. */
  stop(): void;
}
