import { noop } from '../data/deferred';
import { createPrivateEntry, ensureEntry } from '../store/entry';
import { emit, flush } from '../store/events';
import { invalidateMatching } from '../store/invalidation';
import { share } from '../data/sharing';
import { NOTHING, type Entry, type Source, type Watcher } from '../store/state';
import { addWatcher, removeWatcher } from '../store/watching';
import { writeValue } from '../store/values';

/** What sets one reading hook apart from the others. */
export interface Mode {
  /** The public hook, whose caller is the call site of a private read. */
  hook: (...args: never[]) => unknown;
  /** Returns what the component shows, the same until that changes. `NOTHING` suspends or throws. */
  view(reader: Reader, isHydrating: boolean): unknown;
  /** It renders a load's progress itself, so a server has no reason to start one. */
  neverSuspends?: boolean;
  /** Lets a new reader take something over from the one on screen. */
  inherit?(reader: Reader, previous: Reader): void;
  /** Whether the render under way comes from a store, rather than from the component's own changes. */
  isUpdating?(): boolean;
}

/** One hook's read of one key, or one run of a private function. */
export interface Reader extends Watcher {
  /** Absent for a skipped read and for a plain private result. */
  entry: Entry | undefined;
  /** The latest render's function and options. */
  source: Source;
  subscribe: (onChange: () => void) => () => void;
  getSnapshot: () => unknown;
  invalidate: () => Promise<void> | undefined;
  /** Undefined until its first commit, and false while React hides it. */
  isSubscribed: boolean | undefined;
  /** The snapshot of the latest render. */
  lastView: unknown;
  /** The load or failure that stands between a new reader and the entry's old value. */
  blockedBy: object | undefined;
  /** Holds the effect that marks its commit. */
  commitDeps: [() => void] | undefined;
  selection?: { select: unknown; value: unknown; result: unknown };
  /** For a private read: its plain result, and what it was run for. */
  run: Run | undefined;
}

/** One run of a private function. */
export interface Run {
  value: unknown;
  deps: readonly unknown[] | undefined;
  ticket: object;
  /** Its snapshot has changed since the last commit. */
  isChanged?: boolean;
  /** The store's counts when it last had its entry there. */
  fullInvalidations?: number;
  fullRemovals?: number;
}

/** Returns the value that a reader may show, or `NOTHING`. */
export function visibleValue({ entry, blockedBy, run }: Reader, isHydrating: boolean): unknown {
  if (!entry) return run?.value;
  entry.store.onServe?.(entry);
  if (isHydrating && entry.getServed) return entry.getServed();
  const isBlocked = blockedBy && (blockedBy === entry.load || blockedBy === entry.failure);
  return isBlocked || entry.failure?.isFatal ? NOTHING : entry.shown;
}

/** Applies a reader's `select`, keeping the last result for as long as it is equal. */
export function selectFrom(reader: Reader, value: unknown): unknown {
  const { select } = reader.source.options;
  if (!select || value === NOTHING) return value;
  const last = reader.selection;
  if (last?.select === select && Object.is(last.value, value)) return last.result;
  reader.selection = { select, value, result: share(last?.result, select(value)) };
  return reader.selection.result;
}

/** The view of a hook that returns the value alone. */
export function viewValue(reader: Reader, isHydrating: boolean): unknown {
  return selectFrom(reader, visibleValue(reader, isHydrating));
}

/** Notes the calls without a filter that a private entry has seen. */
export function noteFullCalls({ run, entry }: Reader): void {
  if (!run || !entry) return;
  run.fullInvalidations = entry.store.fullInvalidations;
  run.fullRemovals = entry.store.fullRemovals;
}

/** Gives a private reader a copy of its entry, with what that has missed applied to it. */
export function copyEntry(reader: Reader, old: Entry): Entry {
  const { store } = old;
  const entry = createPrivateEntry(store);
  entry.isSync = old.isSync;
  if (old.value !== NOTHING && reader.run?.fullRemovals === store.fullRemovals) {
    writeValue(entry, old.value, old.updatedAt);
    const wasMissed = reader.run.fullInvalidations !== store.fullInvalidations;
    entry.invalidatedBy = wasMissed ? 'invalidate' : old.invalidatedBy;
  }
  return entry;
}

/** Gives a reader an entry again if its own left the store, as happens while `<Activity>` hides it. */
export function reattach(reader: Reader): Entry | undefined {
  const { entry } = reader;
  if (!entry || entry.node) return entry;
  return (reader.entry = entry.key
    ? ensureEntry(entry.store, entry.key)
    : copyEntry(reader, entry));
}

function subscribe(reader: Reader, onChange: () => void): () => void {
  const entry = reattach(reader);
  if (!entry) return noop;
  if (reader.isSubscribed === undefined && !entry.wasMissed) emit(entry, 'hit', 'read');
  entry.isCommitted = entry.hold > 0;
  if (entry.hold && reader.isSubscribed === undefined) entry.holders--;
  reader.isSubscribed = true;
  reader.onChange = onChange;
  addWatcher(entry, reader);
  // React does not always look for a missed change when it shows a hidden tree.
  onChange();
  flush(entry.store);

  return () => {
    reader.isSubscribed = false;
    noteFullCalls(reader);
    removeWatcher(entry, reader);
  };
}

function invalidateKey({ entry }: Reader): Promise<void> | undefined {
  if (!entry) return Promise.resolve();
  const reloaded = invalidateMatching(entry.store, { key: entry.key, exact: true });
  return entry.isSync ? undefined : reloaded;
}

/** Makes a reader. Its functions keep their identity for as long as it lives. */
export function createReader(view: Mode['view'], source: Source, entry: Entry | undefined): Reader {
  const reader: Reader = {
    entry,
    source,
    subscribe: (onChange) => subscribe(reader, onChange),
    getSnapshot: () => view(reader, false),
    invalidate: () => invalidateKey(reader),
    onChange: undefined,
    place: -1,
    isSubscribed: undefined,
    lastView: NOTHING,
    blockedBy: undefined,
    commitDeps: undefined,
    run: undefined,
  };
  return reader;
}
