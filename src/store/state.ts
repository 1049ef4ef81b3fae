// The data of a store. Its behaviour is in functions, so that a bundle holds only those it uses.
// A field that names a module is changed by that module alone.

import type { Deferred } from '../data/deferred';
import type { RecencyList } from '../data/recency';
import type { TreeNode } from '../data/tree';
import type {
  CacheEvent,
  CacheOptions,
  Cause,
  Command,
  EntryInfo,
  Filter,
  FilterFields,
  Key,
  KeyParts,
  ReadOptions,
} from './types';

/** Stands for "no value", since `undefined` is a value like any other. */
export const NOTHING: unique symbol = Symbol.for('react-keyed-cache.nothing');

/** Turns `NOTHING` into the `undefined` that users see. */
export function orUndefined(value: unknown): unknown {
  return value === NOTHING ? undefined : value;
}

type WithDefault = 'ttl' | 'reloadOn' | 'staleFor' | 'gcTime' | 'maxEntries' | 'environment';

/** A hook's or caller's options, laid over the store's and the built-in defaults. */
export type Options = ReadOptions &
  CacheOptions &
  Required<Pick<CacheOptions, WithDefault>> & {
    /** While a watcher has this, every load uses its function, even one that `fetch` asks for. */
    isOnlyLoader?: boolean;
    /** Hears each read with these options before it looks at the entry, so a feature can join the store. */
    onAdopt?: (entry: Entry) => void;
  };

/** A checked filter in its one general form. */
export type ParsedFilter = Omit<FilterFields, 'key'> & { key: KeyParts };

/** How to load an entry. Without `args`, `fn` receives the load's context. */
export interface Source {
  fn: (...args: never[]) => unknown;
  args: readonly unknown[] | undefined;
  options: Options;
}

/** One call of a source's function. An answer counts only while its attempt is the current one. */
export interface Attempt {
  /** Absent for a private function that has yet to return a promise. */
  entry?: Entry;
  controller?: AbortController;
}

/** How a load ended. An aborted load ends with `undefined`. */
export type Outcome = { value: unknown } | { error: unknown } | undefined;

/** An invalidation or a removal by tag or predicate, which may match the value that a load brings. */
export interface LateFilter {
  filter: ParsedFilter;
  /** Carries out a removal. Absent for an invalidation. */
  remove?: (entry: Entry) => void;
}

/** The work of getting one value. It outlives attempts that are retried or superseded. */
export interface Load extends Deferred<Outcome> {
  cause: Cause;
  source: Source;
  /** Absent while the load waits for a gate, a retry or a restart. */
  attempt?: Attempt;
  failedAttempts: number;
  /** When its next attempt is due, while it waits for one. */
  retryAt?: number;
  /** The entry was invalidated after the attempt began, so another load must follow. */
  isOutdated?: boolean;
  /** No invalidation aborts its attempt, so that values arrive under any stream of invalidations. */
  mustLand?: boolean;
  /** Nor does an updater: it is the first load, or the one before it was aborted by an updater. */
  outlastsUpdaters?: boolean;
  /** A `fetch` or `prefetch` waits for it, so it outlives the entry's watchers. */
  isAwaited?: boolean;
  /** A `fetch` waits for it, whose caller will see its failure. */
  hasCaller?: boolean;
  /** A render is suspended on it, which counts as watching its entry. */
  hasSuspended?: boolean;
  /** A plugin shows a part of its result, so readers that may not see the old value need not wait. */
  hasProgress?: boolean;
  /** Its retry goes on from where this attempt fails, so part of the answer is as old as this attempt. */
  keepsWorkOnRetry?: boolean;
  lateFilters: LateFilter[];
  /** Ends its wait for the network to return. */
  stopListening?: () => void;
}

/** The last load's failure. */
export interface Failure {
  error: unknown;
  /** How many loads in a row have failed. */
  repeats: number;
  /** How many attempts the last of them made. */
  attempts: number;
  /** Readers get the error instead of a value. */
  isFatal: boolean;
}

/** Follows an entry and keeps it live: a mounted hook or a `watch` call. */
export interface Watcher {
  source?: Source;
  onChange?: () => void;
  /** Its place in its entry's `watchers`. */
  index: number;
}

/** Changes on top of one entry's confirmed value, which the server has yet to confirm. */
export interface Overlay {
  /** The value with the changes applied. */
  apply(value: unknown): unknown;
  /** The confirmed value with the changes that the server has accepted since. */
  accepted(): unknown;
  /** Whether the server has yet to accept any of the changes. */
  isOpen(): boolean;
  /** Whether any of those may reach the server at any moment, unlike one that waits for the network. */
  isPending(): boolean;
  /** Drops the changes that the server has accepted, since this newer value holds them. Returns the value to store. */
  confirm(value: unknown): unknown;
  /** As `confirm`, for a corrected `accepted()`: a change whose `onSuccess` is running is not in that, and stays. */
  absorb(value: unknown): unknown;
  /** Drops every change. */
  discard(): void;
}

/**
 * What a plugin can hear about an entry. These calls are synchronous and come in the middle of a
 * change, so one that calls a user's listener must queue that with `callLater`.
 */
export interface EntryHooks {
  onLoadStart?(entry: Entry): void;
  /** An attempt has succeeded, and the entry's next write is its answer. */
  onAnswer?(entry: Entry): void;
  /** A load succeeded, failed or was aborted. The entry has its value or failure by now. */
  onLoadEnd?(entry: Entry): void;
  /** The entry has a new confirmed value. Readers have yet to see it. */
  onWrite?(entry: Entry, cause: Cause): void;
  /** What readers see has been worked out anew. */
  onShow?(entry: Entry): void;
  onInvalidate?(entry: Entry, cause: Cause): void;
  /** The entry's watchers, or their options, changed in the tick that has just ended. */
  onWatchersChange?(entry: Entry): void;
  /** A watcher or a `keep` has ended, and the entry has neither left. */
  onUnused?(entry: Entry): void;
  /** The entry was emptied, as by `remove`. */
  onReset?(entry: Entry): void;
  /** The entry has left the store. */
  onDrop?(entry: Entry): void;
}

/** How a feature joins a store. */
export interface Plugin extends EntryHooks {
  /** Hears a command once the store is consistent again. */
  onCommand?(command: Command): void;
  /** `clear()` is about to empty the store and stop its timers. */
  onClear?(store: Store): void;
  /** Makes an entry's load wait for the promise, which must not reject. It is asked again then. */
  gate?(entry: Entry): PromiseLike<unknown> | undefined;
  /** Names the entries that went stale along with these. They reload too, and `invalidate` waits for them. */
  followersOf?(entries: Entry[]): Entry[];
  /** Whether a value has expired for a reason other than its own age. */
  isExpired?(entry: Entry): boolean;
  /** Fills an empty entry, if it can, before an updater builds on its value. */
  recall?(key: Key): void;
  /** Changes what readers see, and nothing that is stored. `value` may be `NOTHING`. */
  transform?(entry: Entry, value: unknown): unknown;
  /** Adds to what `cache.entries`, predicates and the devtools learn about an entry. */
  describe?(entry: Entry): Partial<EntryInfo> | undefined;
}

/** All that is known about one key, or about one private call. */
export interface Entry {
  readonly store: Store;
  /** Absent for a private call. */
  readonly key: KeyParts | undefined;
  /** entry.ts: its place in the store. Absent once it has left. */
  node: TreeNode<Entry> | undefined;

  /** values.ts: the confirmed value, or `NOTHING`. */
  value: unknown;
  /** values.ts: what readers see, which is `value` after the overlay and the plugins' transforms. */
  shown: unknown;
  /** values.ts: when the value arrived. */
  updatedAt: number;
  /** values.ts: set from an invalidation until a value that is newer than it arrives. */
  invalidatedBy: Cause | undefined;
  /** values.ts */
  failure: Failure | undefined;
  /** attempts.ts */
  load: Load | undefined;

  /** watching.ts: the latest reader's or caller's, for when no watcher brings one. */
  source: Source | undefined;
  /** watching.ts: the shortest `ttl` and the longest `gcTime` among its readers. Entries share these objects. */
  limits: Readonly<Pick<Options, 'ttl' | 'gcTime'>>;
  /** watching.ts */
  watchers: Watcher[];

  /** retention.ts: how many calls of `keep` have yet to let go. */
  keepCount: number;
  /** retention.ts: when `gcTime` ends, for an entry on the idle list. Absent while it is in use. */
  evictAt: number | undefined;
  older: Entry | undefined;
  newer: Entry | undefined;
  /** deadlines.ts: its place in the heap, and the time that it is filed under there. */
  heapIndex: number;
  dueAt: number | undefined;

  // Most entries never have the fields below, and so do not pay for them.

  /** values.ts: when a load last failed or was cancelled. The next timed reload counts from then. */
  triedAt?: number;
  /** tags.ts */
  tags?: Set<string>;
  /** loads.ts, or a reader that fills a new entry: its function last answered without a promise. */
  isSync?: boolean;
  /** values.ts */
  overlay?: Overlay;
}

/** A past invalidation or removal. `position` counts up through both kinds. */
export interface PastCommand {
  position: number;
  filter: Filter | undefined;
}

/** A store's whole state. */
export interface Store {
  defaults: Options;
  now: () => number;
  /** It serves one server request: nothing expires, and nothing is evicted by time. */
  isForRequest?: boolean;
  /** Wraps each call of a user's function, so that `cache` inside it means this store. */
  runInScope?: <Result>(run: () => Result) => Result;

  keyed: TreeNode<Entry>;
  unkeyed: TreeNode<Entry>;
  tagged: Map<string, Set<Entry>>;
  inFlight: Set<Entry>;
  /** The entries that nothing keeps, in order of use. */
  idle: RecencyList<Entry>;
  /** How many entries there are, and how many events of each type there have been. */
  size: number;
  counts: Partial<Record<CacheEvent['type'], number>>;

  /** A binary min-heap on `dueAt`, and what to do with an entry whose time has come. */
  deadlines: Entry[];
  onDue: (entry: Entry) => void;
  timers: Map<string, ReturnType<typeof setTimeout>>;

  /** How many watchers there are, and the entries whose watchers changed in this tick. */
  watching: { count: number; changed: Set<Entry>; stopListening?: () => void };
  /** A load has succeeded while the environment says that the app is offline. */
  isOfflineDisproved?: boolean;
  history: { position: number; invalidate: PastCommand[]; remove: PastCommand[] };

  listeners: Set<(event: CacheEvent) => void>;
  /** Calls to listeners and watchers, which wait until the store is consistent. */
  pendingCalls: Array<(() => void) | undefined>;
  isFlushing?: boolean;

  plugins: Set<Plugin>;
  /** Each feature's own state, by its name: see `featureOf`. */
  features: Record<string, unknown>;
}
