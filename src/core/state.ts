import type { Deferred } from './deferred';
import type { ParsedFilter } from './filters';
import type {
  CacheEvent,
  CacheOptions,
  Cause,
  Environment,
  Filter,
  KeyParts,
  ReadOptions,
} from './types';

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

/** An invalidation or a removal, kept to be tried on a value that arrives later. */
export interface Change {
  filter: ParsedFilter;
  isRemoval: boolean;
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
  undecided: Change[];
  /** What suspended renders have thrown. */
  suspense?: Deferred<void> & { timesThrown: number };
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
  parts: KeyParts;
  error?: Error;
}

/** Follows an entry and keeps it live: a mounted hook or a `watch` call. */
export interface Watcher {
  source?: Source;
  onChange?: () => void;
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

/** A node of a key tree. */
export interface TreeNode {
  parent?: TreeNode;
  token?: unknown;
  children?: Map<unknown, TreeNode>;
  entry?: Entry;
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
  watchers: Set<Watcher> | undefined;
  /** Sweeps left until the hold of an uncommitted render lapses; 0 when not held. */
  hold: number;
  /** How many readers have held it since it last woke them, less those that have committed. */
  holders: number;
  /** One of them has committed in this tick. */
  isCommitted: boolean;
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
  call?: ParkedCall;
  overlay?: Overlay;
  paging?: Paging;
  /** For the request of one more page: the list that it is for. */
  list?: Entry;
  /** For hydration: returns what the server rendered, or throws a promise until that is known. */
  getServed?: () => unknown;
  /** On the server, `useCacheState` rendered it as loading, so hydration must too. */
  wasServedLoading?: boolean;
  /** On the server, a `<HydrateCache>` takes it to the browser, so the stream need not. */
  isCarried?: boolean;
}

/** A call that acts on whatever matches a filter, whether or not the store holds any of it. */
export interface Command {
  readonly type: 'invalidate' | 'remove' | 'cancel' | 'clear';
  /** Undefined means everything. */
  readonly filter: Filter | undefined;
  readonly cause: Cause;
}

/** What a feature outside the core plugs into a store. */
export interface Plugin {
  onCommand?(command: Command): void;
  /** Makes an entry's load wait for the promise, which must not reject. It is asked again then. */
  gate?(entry: Entry): PromiseLike<unknown> | undefined;
  /** A load began or ended. */
  onLoadingChange?(): void;
}

/** The commands that a store has run since some moment, for values that were on their way meanwhile. */
export interface Journal extends Plugin {
  since: number;
  changes: Change[];
}

/** A store's whole state. Its behaviour is in functions, so that a bundle holds only those it uses. */
export interface Store {
  defaults: Options;
  /** Its public object. */
  cache?: unknown;
  now: () => number;
  /** It serves one server request: nothing expires, and nothing is evicted by time. */
  isForRequest?: boolean;
  /** Runs a load or a mutation inside the request's scope. */
  runInScope?: <Result>(run: () => Result) => Result;
  /** Hears that a server render is about to show an entry. */
  onServe?: (entry: Entry) => void;
  /** The ids of the snapshots applied so far, oldest first. */
  appliedSnapshots?: Set<string>;
  /** What has happened in the browser since the server made the page. */
  pageJournal?: Journal;

  keyed: TreeNode;
  unkeyed: TreeNode;
  tagged: Map<string, Set<Entry>>;
  loading: Set<Entry>;
  /** How many entries there are, and how many events of each type there have been. */
  size: number;
  counts: Partial<Record<CacheEvent['type'], number>>;

  /** The ends and length of the idle list, in order of use. */
  oldest?: Entry;
  newest?: Entry;
  idleCount: number;

  /** A binary min-heap on `dueAt`. */
  deadlines: Entry[];
  onDue: (entry: Entry) => void;
  /** Until then a retry is waiting, and the deadline timer keeps Node alive for it. */
  retryingUntil: number;
  timers: Map<string, ReturnType<typeof setTimeout>>;

  held: Set<Entry>;
  /** How many times a render has taken or renewed a hold. */
  holdCount: number;
  /** Held entries that one reader has committed while another may be suspended. */
  committed: Set<Entry>;
  /** Entries whose watchers, or their options, changed in this tick. */
  unsettled: Set<Entry>;
  watcherCount: number;
  stopListening?: () => void;

  /** How many loads have a render suspended on them, and how often one has been woken. */
  suspendedCount: number;
  wakes: number;
  /** The count of user inputs at the last wake. */
  inputsAtWake?: number;
  thrown: Set<Thrown>;
  streaks: Map<string, Streak>;

  /** Counts of calls without a filter, which a private entry misses while React hides it. */
  fullInvalidations: number;
  fullRemovals: number;
  /** Invalidations so far, for an add-on that attaches late. */
  invalidated: Array<Filter | undefined>;
  /** Removals so far, for a stream that is taken late. */
  removed: Array<Filter | undefined>;

  /** For each queue of mutations, a promise of the last one's end. */
  queues?: Map<string, Promise<void>>;

  listeners: Set<(event: CacheEvent) => void>;
  plugins: Set<Plugin>;
  /** Calls to listeners and watchers, which wait until the store is consistent. */
  outbox: Array<(() => void) | undefined>;
  isFlushing?: boolean;
}
