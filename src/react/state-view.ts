import { isSameFields } from '../data/plain';
import { NOTHING, type Entry } from '../store/state';
import { describeChange, MAX_ATTEMPTS } from './changing-key';
import type { Invalidate } from './read-types';
import { selectFrom, visibleValue, type Reader } from './reader';

/** What `useCacheState` returns: a union on `status`. `Result` is what the function returns. */
export type CacheState<Value, Result = Promise<Value>> = {
  /** Whether a load or a reload is in flight. */
  isLoading: boolean;
  invalidate: Invalidate<Result>;
} & (
  | { status: 'idle'; value: undefined; error: undefined; updatedAt: undefined }
  | { status: 'loading'; value: undefined; error: undefined; updatedAt: undefined }
  /** `error` is that of a failed reload which left this value in place. */
  | { status: 'success'; value: Value; error: unknown; updatedAt: number }
  /** `value` is the last good one, if there was any. */
  | { status: 'error'; value: Value | undefined; error: unknown; updatedAt: number | undefined }
);

type State = CacheState<unknown>;

/** A reader with what this view keeps on it. */
interface StateReader extends Reader {
  state?: State;
  hydrationState?: State;
  /** How many readers in a row before it were replaced by the very render that their result caused. */
  unread?: number;
  /** For `keepPrevious`: the last key's state, and the store's count of full removals back then. */
  previous?: { state: State; fullRemovals: number };
}

/**
 * Mounted readers whose new state is not on screen yet. A private function without deps must not
 * run again for the render that one of them causes, or two in one component would never rest.
 */
const updating = new Set<Reader>();

/** Whether a change of some reader's state is on its way to the screen. */
export function isAnyUpdating(): boolean {
  return updating.size > 0;
}

/** Notes that a reader's state has reached the screen, or that the reader has left it. */
export function noteShown(reader: Reader): void {
  updating.delete(reader);
}

/** Throws if each result re-renders the component with a new key, which would load for ever. */
export function checkKeyHoldsStill(reader: StateReader, previous: StateReader): void {
  if (!reader.entry || !previous.entry || !(previous.lastView as State).isLoading) return;
  reader.unread = (previous.unread ?? 0) + (updating.has(previous) ? 1 : 0);
  if (reader.unread < MAX_ATTEMPTS) return;
  const partsOf = ({ entry, source }: Reader): readonly unknown[] =>
    entry!.key ?? source.args ?? [];
  throw describeChange(reader.entry, partsOf(previous), partsOf(reader));
}

/** Hands the value on screen to the reader of the next key, if that one asks for it. */
export function inheritState(reader: StateReader, previous: Reader): void {
  if (!(reader.source.options as { keepPrevious?: boolean }).keepPrevious) return;
  // Another store may be another user's, and an entry that has left this one misses `clear()`.
  const { entry } = previous;
  if (!entry?.node || entry.store !== reader.entry?.store) return;
  const state = previous.getSnapshot() as State;
  if (state.status === 'success')
    reader.previous = { state, fullRemovals: entry.store.fullRemovals };
}

const EMPTY = { value: undefined, error: undefined, updatedAt: undefined };

/** The first render in a browser must match the server's, which waited for nothing. */
function describeServed(reader: Reader, entry: Entry): object {
  const { store } = entry;
  const wasServed =
    store.isForRequest ||
    entry.getServed ||
    entry.isSync ||
    reader.source.options.initialValue !== undefined;
  const value = wasServed && !entry.wasServedLoading ? visibleValue(reader, true) : NOTHING;
  if (value === NOTHING) {
    entry.wasServedLoading = true;
    return { ...EMPTY, status: 'loading', isLoading: true };
  }
  return {
    ...EMPTY,
    status: 'success',
    value: selectFrom(reader, value),
    updatedAt: entry.updatedAt,
    isLoading: false,
  };
}

function describe(reader: StateReader, isHydrating: boolean): object {
  const { entry, previous } = reader;
  if (!entry) {
    if (!reader.run) return { ...EMPTY, status: 'idle', isLoading: false };
    return {
      ...EMPTY,
      status: 'success',
      value: selectFrom(reader, reader.run.value),
      updatedAt: 0,
      isLoading: false,
    };
  }
  if (isHydrating) return describeServed(reader, entry);

  const isLoading = !!entry.load;
  const isVisible = visibleValue(reader, false) !== NOTHING;
  // A failure from before this reader mounted is not its own while it tries again.
  if (!isVisible && (!entry.failure || (isLoading && reader.blockedBy === entry.load))) {
    const canKeep = previous?.fullRemovals === entry.store.fullRemovals;
    return canKeep
      ? { ...previous.state, error: undefined, isLoading }
      : { ...EMPTY, status: 'loading', isLoading };
  }

  reader.previous = undefined;
  const hasValue = entry.shown !== NOTHING;
  return {
    status: isVisible ? 'success' : 'error',
    value: hasValue ? selectFrom(reader, entry.shown) : undefined,
    error: entry.failure?.error,
    updatedAt: hasValue ? entry.updatedAt : undefined,
    isLoading,
  };
}

/** The view of `useCacheState`: one object for as long as its fields stay the same. */
export function viewState(reader: StateReader, isHydrating: boolean): State {
  const state = { ...describe(reader, isHydrating), invalidate: reader.invalidate } as State;
  const known = [reader.state, reader.hydrationState].find(
    (other) => other && isSameFields(other, state),
  );
  if (!isHydrating && reader.isSubscribed && (known ?? state) !== reader.lastView)
    updating.add(reader);
  else updating.delete(reader);
  if (!isHydrating && reader.isSubscribed) reader.hydrationState = undefined;
  return (reader[isHydrating ? 'hydrationState' : 'state'] = known ?? state);
}
