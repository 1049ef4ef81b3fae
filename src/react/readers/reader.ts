import { noop } from '../../data/deferred';
import { createPrivateEntry, ensureEntry } from '../../store/entry';
import { flush } from '../../store/events';
import { wasReached } from '../../store/history';
import { invalidateMatching } from '../../store/invalidation';
import { NOTHING, type Entry, type Source, type Watcher } from '../../store/state';
import { acceptedValue, writeValue } from '../../store/values';
import { addWatcher, adoptSource, removeWatcher } from '../../store/watching';
import type { Hook } from '../../suspense/call-site';
import { noteMount, type Read } from '../../suspense/reading';

/** What sets one reading hook apart from the others. */
export interface Mode {
  /** The public hook, whose caller is the call site of a read. */
  hook: Hook;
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
export interface Reader extends Read, Omit<Watcher, 'source'> {
  /** Absent for a skipped read and for a plain private result. */
  entry: Entry | undefined;
  subscribe: (onChange: () => void) => () => void;
  getSnapshot: () => unknown;
  invalidate: () => Promise<void> | undefined;
  /** Where the store's history stood when it last followed its entry. */
  historySeen: number;
  /** Holds the effect that marks its commit. */
  commitDeps: [() => void] | undefined;
  run: Run | undefined;
  selection?: { select: unknown; value: unknown; result: unknown };
  placeholder?: { given: unknown; value: unknown };
}

/** One run of a private function. */
export interface Run {
  /** Its result, if that is plain and lives outside the store. */
  value: unknown;
  deps: readonly unknown[] | undefined;
  /** The generation that it ran for. */
  generation: object | undefined;
  /** Its snapshot has changed since the last commit. */
  isChanged?: boolean;
  /** When React last hid its component. */
  hiddenAt?: number;
}

/**
 * Moves a reader to another entry. If that is empty, it gets the old entry's value, unless a removal
 * has reached that since the reader last followed it.
 */
export function moveReader(reader: Reader, entry: Entry): Entry {
  const { source, historySeen, run } = reader;
  const old = reader.entry!;
  const value = acceptedValue(old);
  const isEmpty = entry.shown === NOTHING && !entry.failure;
  if (isEmpty && value !== NOTHING && !wasReached(old, 'remove', historySeen)) {
    // A private entry leaves the store as soon as it is hidden, and a shared one after `gcTime`.
    const isEvicted = !run || entry.store.now() - run.hiddenAt! >= old.limits.gcTime;
    const cause = wasReached(old, 'invalidate', historySeen) ? 'invalidate' : old.invalidatedBy;
    entry.isSync = old.isSync;
    adoptSource(entry, source);
    writeValue(entry, value, 'mount', old.updatedAt, cause ?? (isEvicted ? 'mount' : undefined));
  }
  return (reader.entry = entry);
}

/** Gives a reader an entry again if its own left the store, as happens while `<Activity>` hides it. */
export function reattach(reader: Reader): Entry | undefined {
  const { entry } = reader;
  if (!entry || entry.node) return entry;
  const { store, key } = entry;
  return moveReader(reader, key ? ensureEntry(store, key) : createPrivateEntry(store));
}

function subscribe(reader: Reader, onChange: () => void): () => void {
  const entry = reattach(reader);
  if (!entry) return noop;
  const { store } = entry;
  reader.onChange = onChange;
  addWatcher(entry, reader);
  noteMount(reader, entry);
  // React does not always look for a missed change when it shows a hidden tree.
  onChange();
  flush(store);

  return () => {
    reader.isSubscribed = false;
    reader.historySeen = store.history.position;
    if (reader.run) reader.run.hiddenAt = store.now();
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
    index: -1,
    isSubscribed: undefined,
    historySeen: entry?.store.history.position ?? 0,
    lastView: NOTHING,
    blockedBy: undefined,
    commitDeps: undefined,
    run: undefined,
  };
  return reader;
}
