import type { Deferred } from '../data/deferred';
import type { ParsedFilter } from './filters';
import type { Store } from './store-state';
import type { CacheOptions, Cause, Environment, KeyParts, ReadOptions } from './types';

/** Stands for "no value", since `undefined` is a value like any other. */
export const NOTHING: unique symbol = Symbol.for('react-keyed-cache.nothing');

/** Turns `NOTHING` into the `undefined` that users see. */
export function orUndefined(value: unknown): unknown {
  return value === NOTHING ? undefined : value;
}

/** A hook's or caller's options, laid over the store's and the built-in defaults. */
export type Options = ReadOptions &
  Required<Pick<CacheOptions, 'ttl' | 'reloadOn' | 'staleFor' | 'gcTime' | 'maxEntries'>> &
  Pick<CacheOptions, 'onError'> & { environment: Environment };

/** How to load an entry. Without `args`, `fn` receives the load's context. */
export interface Source {
  fn: (...args: never[]) => unknown;
  args: readonly unknown[] | undefined;
  options: Options;
}

/** One call of a source's function. An answer counts only while its attempt is the current one. */
export interface Attempt {
  key: KeyParts | undefined;
  controller?: AbortController;
}

/** How a load ended. An aborted load ends with `undefined`. */
export type Outcome = { value: unknown } | { error: unknown } | undefined;

/** An invalidation or a removal, kept to be tried on the value that a load brings. */
export interface Undecided {
  filter: ParsedFilter;
  /** Carries out a removal. Absent for an invalidation. */
  remove?: (entry: Entry) => void;
}

/** The work of getting one value: it outlives attempts that are retried or superseded. */
export interface Load extends Deferred<Outcome> {
  cause: Cause;
  source: Source;
  /** Absent while the load waits for a gate, a retry or a restart. */
  attempt?: Attempt;
  failedAttempts: number;
  retryAt?: number;
  /** The entry was invalidated after the attempt began. */
  isOutdated?: boolean;
  /** It stands in for an outdated load, so it is left to land: values arrive under any stream of invalidations. */
  isReplacement?: boolean;
  /** A `fetch` caller waits for it, so it outlives the entry's readers. */
  isAwaited?: boolean;
  /** Commands that may turn out to match once the value, and with it the tags, are known. */
  undecided: Undecided[];
  /** What suspended renders have thrown, how often, and the store's `wakes` the last time. */
  suspense?: Deferred<void> & { timesThrown: number; wakesSeen?: number };
}

/** Something thrown at React, which renders must throw again until React has dealt with it. */
export interface Thrown {
  /** The count of user inputs when it was thrown; absent once it is forgotten. */
  inputsSeen?: number;
  /** Quiet alone does not make it forgotten before this time. */
  keptUntil: number;
  timesThrown: number;
}

/** The last load's failure. */
export interface Failure extends Thrown {
  error: unknown;
  /** How many loads in a row have failed. */
  repeats: number;
  /** Readers get the error instead of a value. */
  isFatal: boolean;
}

/** Renders of one function that each suspended on a new key and never came back to it. */
export interface Streak extends Thrown {
  length: number;
  /** The store's `wakes` at the latest of those renders. */
  wakesSeen: number;
  /** Shortly after the function last asked for a new key while wakes were waiting. */
  askingUntil: number;
  parts: KeyParts;
  error?: Error;
}

/** Follows an entry and keeps it live: a mounted hook or a `watch` call. */
export interface Watcher {
  source?: Source;
  onChange?: () => void;
  /** Its index in its entry's `watchers`. */
  place: number;
}

/** Optimistic changes on top of an entry's confirmed value. */
export interface Overlay {
  /** The value with the changes applied. */
  apply(value: unknown): unknown;
  /** The confirmed value with the changes that the server has accepted since. */
  accepted(): unknown;
  /** Whether the server has yet to answer for any of the changes. */
  isPending(): boolean;
  /** Drops the changes that the server has accepted, since a newer value holds them. */
  confirm(): void;
  /** Drops every change. */
  discard(): void;
}

/** The loads that extend a list. They run beside the entry's own, so that a write does not end them. */
export interface Paging {
  /** The cursor of the first page held, once that is no longer `first`. */
  start?: unknown;
  next?: Promise<void>;
  previous?: Promise<void>;
  /** What the latest of them failed with. */
  error?: unknown;
  /** The entries that carry their requests. */
  requests: Set<Entry>;
}

/** A private call whose render may be discarded and tried again, as React does when it suspends. */
export interface ParkedCall {
  fn: unknown;
  /** The component that made it, or the call site if that has yet to mount. */
  owner: unknown;
  isClaimed?: boolean;
}

/** A node of a tree that has one level for each part of a key. */
export interface TreeNode<Item = Entry> {
  parent?: TreeNode<Item>;
  token?: unknown;
  branches?: Map<unknown, TreeNode<Item>>;
  entry?: Item;
}

/** All that is known about one key, or about one private call. */
export interface Entry {
  store: Store;
  /** Absent for a private call. */
  key: KeyParts | undefined;
  /** Absent once the entry has left the store. */
  node: TreeNode | undefined;
  /** The confirmed value, or `NOTHING`. */
  value: unknown;
  /** What readers see: `value` with the overlay applied. */
  shown: unknown;
  updatedAt: number;
  /** Set from an invalidation until a value that is newer than it arrives. */
  invalidatedBy: Cause | undefined;
  failure: Failure | undefined;
  load: Load | undefined;
  /** The latest reader's or caller's, for when no watcher brings one. */
  source: Source | undefined;
  ttl: number;
  gcTime: number;
  tags: Set<string> | undefined;
  watchers: Watcher[];
  /** Sweeps left until the hold of an uncommitted render lapses; 0 when not held. */
  hold: number;
  /** How many readers have held it since it last woke them, less those that have committed. */
  holders: number;
  /** One of them has committed in this tick. */
  isCommitted: boolean;
  /** It is in the store's `unsettled`. */
  isUnsettled: boolean;
  /** The count of user inputs when a render last held it. */
  inputsAtHold: number | undefined;
  /** When it joined the idle list; absent while anything keeps it. */
  idleSince: number | undefined;
  older: Entry | undefined;
  newer: Entry | undefined;
  /** Its place in the deadline heap, and the time that it is filed under there. */
  slot: number;
  dueAt: number;

  // Most entries never have the fields below, and so do not pay for them.

  /** When a load last failed or was cancelled. The next reload on expiry counts from then. */
  triedAt?: number;
  /** Its function last answered without a promise. */
  isSync?: boolean;
  /** The renders that hold it found no value, so their commit is not a hit. */
  wasMissed?: boolean;
  /** The store's `wakes` when a render first suspended on it; `Infinity` once one came back. */
  suspendedAt?: number;
  /** How often its hold has been taken for abandoned, with no commit since. */
  restarts?: number;
  call?: ParkedCall;
  overlay?: Overlay;
  paging?: Paging;
  /** For the request of one more page: the list that it is for. */
  list?: Entry;
  /** For hydration: returns what the server rendered, or throws a promise until that is known. */
  getServed?: () => unknown;
  /** When the browser last changed it by itself, if its value has come of a snapshot since. */
  changedAt?: number;
  /** On the server, `useCacheState` rendered it as loading, so hydration must too. */
  wasServedLoading?: boolean;
  /** On the server, a `<HydrateCache>` takes it to the browser, so the stream need not. */
  isCarried?: boolean;
}
