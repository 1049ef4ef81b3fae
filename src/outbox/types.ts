import type { Cache, Mutation } from '../core';
import type { PersistStorage } from '../storage/types';

/** What to do about a failed request: try again later, wait for `resume()`, or roll back. */
export type Verdict = 'retry' | 'pause' | 'fail';

/** Which writes an outbox keeps, for whom, and where. */
export interface OutboxOptions {
  /** The mutations whose runs are stored until the server has answered. */
  mutations: ReadonlyArray<Mutation<never, unknown>>;
  /** The signed-in user's id. Nothing is sent or shown under another. */
  owner: string | number;
  /** Default: the module-level store. */
  cache?: Cache;
  /** It must be one that all tabs share. Default: IndexedDB. */
  storage?: PersistStorage;
  /** Sets this outbox apart from others on the same origin. Default: `'default'`. */
  name?: string;
  /** Change it when arguments change shape: records of another version are kept, but not sent. */
  version?: string | number;
  /** Judges a failed request. Where it returns nothing, a network failure retries and any other fails. */
  classify?: (error: unknown, run: { name: string; attempt: number }) => Verdict | undefined;
}

/** The controls of a running outbox. */
export interface Outbox {
  /** Resolves once stored runs show their changes, or after 2 seconds without an answer. Never rejects. */
  readonly ready: Promise<void>;
  /** Sends a run again now, if it has failed or is waiting for a retry. */
  retry(id: string): void;
  /** Deletes a run and takes its changes back, in every tab. */
  discard(id: string): void;
  /** Ends a pause. */
  resume(): void;
  /** Stops sending and showing the runs in this tab. Their records stay. */
  stop(): void;
}
