import type { IdleList } from './idle';
import type { ParsedFilter } from './filters';
import type { Entry, Options, Streak, Thrown, TreeNode } from './state';
import type { CacheEvent, Cause, Filter, Key } from './types';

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
  /** Fills an empty entry, if it can, before an updater builds on its value. */
  recall?(key: Key): void;
  /** A load began or ended. */
  onLoadingChange?(): void;
}

/** The commands that a store has run since some moment, for values that were on their way meanwhile. */
export interface Journal extends Plugin {
  /** The values had set out by this time. */
  since: number;
  /** They may have set out as early as this. */
  earliest: number;
  changes: Array<{ filter: ParsedFilter; isRemoval: boolean; madeAt: number }>;
}

/** A store's whole state. Its behaviour is in functions, so that a bundle holds only those it uses. */
export interface Store extends IdleList<Entry> {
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
  inFlight: Set<Entry>;
  /** How many entries there are, and how many events of each type there have been. */
  size: number;
  counts: Partial<Record<CacheEvent['type'], number>>;

  /** A binary min-heap on `dueAt`. */
  deadlines: Entry[];
  onDue: (entry: Entry) => void;
  /** Until then a retry is waiting, and the deadline timer keeps Node alive for it. */
  retryingUntil: number;
  timers: Map<string, ReturnType<typeof setTimeout>>;

  held: Set<Entry>;
  /** In development: makes a task wait for the renders that a test's `act` is holding back. */
  afterAct?: (task: () => void) => void;
  /** How many times a render has held an entry or suspended on one. */
  readCount: number;
  /** Held entries that one reader has committed while another may be suspended. */
  committed: Set<Entry>;
  /** Entries whose watchers, or their options, changed in this tick. */
  unsettled: Entry[];
  /** How many ticks have had such a change. */
  settleCount: number;
  watcherCount: number;
  stopListening?: () => void;

  /** How many loads have a render suspended on them, and how often one has been woken. */
  suspendedCount: number;
  wakes: number;
  /** Settles the promises of wakes that are waiting. Their loads still count as suspended on. */
  waking: Array<() => void>;
  /** For how many milliseconds they may wait. */
  waitLimit: number;

  /** Entries on which a render has suspended through `use`. React may not have seen what lies past it. */
  stalled: Set<Entry>;
  /** The count of user inputs at the last wake. */
  inputsAtWake: number;
  /** That count at the last move that found no render suspended or woken. */
  inputsAtQuietMove: number;
  thrown: Set<Thrown>;
  streaks: Map<string, Streak>;

  /** Counts of calls without a filter, which a private entry misses while React hides it. */
  fullInvalidations: number;
  fullRemovals: number;
  /** Invalidations so far, for an add-on that attaches late. */
  pastInvalidations: Array<Filter | undefined>;
  /** Removals so far, for a stream that is taken late. */
  pastRemovals: Array<Filter | undefined>;

  /** For each queue of mutations, a promise of the last one's end. */
  queues?: Map<string, Promise<void>>;

  listeners: Set<(event: CacheEvent) => void>;
  plugins: Set<Plugin>;
  /** Calls to listeners and watchers, which wait until the store is consistent. */
  outbox: Array<(() => void) | undefined>;
  isFlushing?: boolean;
}
