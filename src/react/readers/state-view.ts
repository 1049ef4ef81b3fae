import { isNavigation } from '../../data/navigation';
import { wasReached } from '../../store/history';
import { NOTHING, type Entry } from '../../store/state';
import type { ReadOptions } from '../../store/types';
import { describeChange, MAX_ATTEMPTS } from '../../suspense/changing-key';
import { errorToThrow } from '../../suspense/failures';
import { useCommitEffect } from '../use-commit-effect';
import type { Invalidate } from './read-types';
import type { Reader } from './reader';
import { track, type Tracked } from './tracking';
import { placeholderOf, selectFrom, servedValue, storedValue } from './value-view';

/**
 * What `useCacheState` returns: a union on `status`. `Result` is what the function returns. The
 * component re-renders only for the fields that have been read.
 */
export type CacheState<Value, Result = Promise<Value>> = {
  /** Whether a load or a reload is in flight. */
  isLoading: boolean;
  /** Whether `value` stands in for this key's own: it is the `placeholder`, or kept by `keepPrevious`. */
  isPlaceholder: boolean;
  /** How many attempts of the current load have failed, or of the last one if that failed. */
  failedAttempts: number;
  invalidate: Invalidate<Result>;
} & (
  | { status: 'idle'; value: undefined; error: undefined; updatedAt: undefined }
  | { status: 'loading'; value: undefined; error: undefined; updatedAt: undefined }
  /** `error` is that of a failed reload which left this value in place. */
  | { status: 'success'; value: Value; error: unknown; updatedAt: number }
  /** `value` is the last good one, if there was any. */
  | { status: 'error'; value: Value | undefined; error: unknown; updatedAt: number | undefined }
);

/** The options of `useCacheState`. */
export interface StateOptions<Value = unknown, Selected = Value> extends ReadOptions<
  Value,
  Selected
> {
  /** Shows the last key's value while the next one loads. */
  keepPrevious?: boolean;
}

type State = CacheState<unknown>;

/** A reader with what this view keeps on it. */
interface StateReader extends Reader {
  tracked?: Tracked<State>;
  /** Its last commit showed a load in flight. */
  wasShownLoading?: boolean;
  /** How many readers in a row before it were replaced by the very render that their result caused. */
  unread?: number;
  /** For `keepPrevious`: an earlier key's value, and where the store's history stood when it left. */
  previous?: { entry: Entry; value: unknown; updatedAt: number | undefined; historySeen: number };
}

/**
 * Mounted readers whose new state is not on screen yet. A private function without deps must not
 * run again for the render that one of them causes, or two in one component would never rest.
 */
const updating = new Set<Reader>();

/** Whether a change of some private reader's state is on its way to the screen. */
export function isAnyUpdating(): boolean {
  for (const { run } of updating) if (run) return true;
  return false;
}

/** Notes that a reader's state has reached the screen, or that the reader has left it. */
function noteShown(reader: StateReader | undefined): void {
  if (!reader) return;
  reader.wasShownLoading = reader.tracked?.fields.isLoading;
  updating.delete(reader);
}

/** Notes each commit that changes `deps`, which hold these readers and what they show. */
export function useNoteShown(readers: Array<Reader | undefined>, deps: unknown[]): void {
  useCommitEffect(() => {
    readers.forEach(noteShown);
    return () => readers.forEach(noteShown);
  }, deps);
}

/** Throws if each result re-renders the component with a new key, which would load for ever. */
export function checkKeyHoldsStill(reader: StateReader, previous: StateReader): void {
  if (!reader.entry || !previous.entry || !previous.wasShownLoading) return;
  reader.unread = (previous.unread ?? 0) + (updating.has(previous) ? 1 : 0);
  if (reader.unread < MAX_ATTEMPTS) return;
  const partsOf = ({ entry, source }: Reader): readonly unknown[] =>
    entry!.key ?? source.args ?? [];
  throw describeChange(reader.entry, partsOf(previous), partsOf(reader));
}

/** Checks a change of key, and hands the value on screen to the next reader if that asks for it. */
export function inheritState(reader: StateReader, from: StateReader): void {
  checkKeyHoldsStill(reader, from);
  if (!(reader.source.options as StateOptions).keepPrevious) return;
  // Another store may be another user's, and an entry that has left this one misses `clear()`.
  const { entry } = from;
  if (!entry?.node || entry.store !== reader.entry?.store) return;
  const { value, updatedAt, isPlaceholder } = describeState(from, false);
  if (updatedAt === undefined || (isPlaceholder && !from.previous)) return;
  const historySeen = entry.store.history.position;
  reader.previous = from.previous ?? { entry, value, updatedAt, historySeen };
}

/** Makes a state that has no value. */
export function createState(status: State['status'], invalidate: Reader['invalidate']): State {
  return {
    status,
    value: undefined,
    error: undefined,
    updatedAt: undefined,
    isLoading: false,
    isPlaceholder: false,
    failedAttempts: 0,
    invalidate,
  } as State;
}

function setValue(state: State, value: unknown, updatedAt: number | undefined): State {
  if (state.status !== 'error') state.status = 'success';
  state.value = value;
  state.updatedAt = updatedAt;
  return state;
}

/** Returns a reader's state as it is now, in a new object. */
export function describeState(reader: StateReader, isHydrating: boolean): State {
  const { entry, previous, run } = reader;
  const state = createState(entry ? 'loading' : 'idle', reader.invalidate);
  if (!entry) return run ? setValue(state, selectFrom(reader, run.value), 0) : state;

  const { load, failure } = entry;
  let value = isHydrating ? servedValue(reader) : storedValue(reader, false);
  state.isLoading = isHydrating ? value === NOTHING : !!load;
  if (!isHydrating) state.failedAttempts = load?.failedAttempts ?? failure?.attempts ?? 0;
  // A failure from before this reader mounted is not its own while it tries again.
  if (!isHydrating && failure && !(value === NOTHING && load && reader.blockedBy === load)) {
    state.error = failure.error;
    if (value === NOTHING) state.status = 'error';
    value = entry.shown;
  }

  if (value !== NOTHING) {
    reader.previous = undefined;
    return setValue(state, selectFrom(reader, value), entry.updatedAt);
  }
  if (previous && !wasReached(previous.entry, 'remove', previous.historySeen)) {
    state.isPlaceholder = true;
    return setValue(state, previous.value, previous.updatedAt);
  }
  const placeholder = state.status === 'error' ? NOTHING : placeholderOf(reader);
  state.isPlaceholder = placeholder !== NOTHING;
  return state.isPlaceholder ? setValue(state, selectFrom(reader, placeholder), 0) : state;
}

/** Returns a reader's state as one object, for as long as the fields that were read stay the same. */
export function trackState(reader: StateReader, state: State, isHydrating: boolean): State {
  const { entry } = reader;
  // A `redirect()` or `notFound()` is no failure to show, and takes effect only if a render throws it.
  if (isNavigation(state.error)) throw errorToThrow(entry!);
  // An entry that was cancelled or removed loads again only when its reader renders.
  const needsLoad = !!entry && entry.shown === NOTHING && !entry.load && !entry.failure;
  const { view } = (reader.tracked = track(reader.tracked, state, needsLoad));
  if (!isHydrating && reader.isSubscribed && view !== reader.lastView) updating.add(reader);
  else updating.delete(reader);
  return view;
}

/** The view of `useCacheState`. */
export function viewState(reader: Reader, isHydrating: boolean): State {
  return trackState(reader, describeState(reader, isHydrating), isHydrating);
}
