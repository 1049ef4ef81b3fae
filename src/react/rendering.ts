import { defer, soon } from '../data/deferred';
import { isOlderThan } from '../store/entry';
import { emit, flush } from '../store/events';
import { hold } from '../store/holds';
import { requestLoad, type BegunAttempt } from '../store/loads';
import { NOTHING, type Entry, type Load, type Options, type Source } from '../store/state';
import { adoptSource, writeValue } from '../store/values';
import { wake } from '../store/waking';
import { causeOnMount, settleSoon } from '../store/watching';
import { restartIfAbandoned } from './abandoned';
import { afterAct } from './act';
import { noteReturn, noteSuspension } from './changing-key';
import type { Reader } from './reader';
import { keepCallingUse, MAX_THROWS, suspendThroughUse } from './retry-loop';
import { countInputs, isRemembered, remember } from './thrown';

/** How long after a value was loaded its page may still be hydrating. */
const MAX_HYDRATION = 20_000;

/** Whether other options would change when an entry reloads. */
function changesReloads(before: Options, after: Options): boolean {
  return (
    before !== after && (before.ttl !== after.ttl || `${before.reloadOn}` !== `${after.reloadOn}`)
  );
}

/** Whether a value is too far past its `ttl` for a new reader to see it while it reloads. */
function isPastShowing(entry: Entry, { ttl, staleFor }: Options): boolean {
  if (entry.overlay || entry.store.isForRequest) return false;
  return isOlderThan(entry, Math.min(entry.ttl, ttl) + staleFor);
}

/**
 * Whether a new reader may be a part of the server's page that hydrates after another part has. The
 * hold ended with the first, and a reload now would repeat the server's request.
 */
function mayBeLatePart(entry: Entry): boolean {
  const isOnPage = !!entry.getServed && entry.watchers.length > 0;
  return isOnPage && !countInputs() && !isOlderThan(entry, MAX_HYDRATION);
}

function seed(entry: Entry, { initialValue }: Options): void {
  if (initialValue === undefined || entry.shown !== NOTHING || entry.failure) return;
  writeValue(entry, initialValue, entry.store.now());
  emit(entry, 'set', 'initialValue');
}

function holdFor(reader: Reader, entry: Entry): void {
  if (process.env.NODE_ENV !== 'production') entry.store.afterAct = afterAct;
  hold(entry);
  entry.inputsAtHold = countInputs();
  if (reader.lastView === NOTHING) entry.holders++;
}

/** Does what a render needs of an entry before it can look at it: seeds, holds and starts a load. */
export function prepare(
  reader: Reader,
  entry: Entry,
  source: Source,
  mayLoad: boolean,
  begun?: BegunAttempt,
): void {
  if (process.env.NODE_ENV !== 'production') keepCallingUse();
  const { isSubscribed } = reader;
  if (!isSubscribed) restartIfAbandoned(entry);
  const { store, failure } = entry;
  const { options } = source;
  if (isSubscribed && changesReloads(reader.source.options, options)) settleSoon(entry);
  reader.source = source;
  adoptSource(entry, source);
  if (!isSubscribed) seed(entry, options);
  else if (entry.shown !== NOTHING || failure) return;

  if (!isSubscribed && mayBeLatePart(entry)) hold(entry);

  // These come first, since they treat an entry that an earlier attempt holds as fresh.
  const isUsable = entry.shown !== NOTHING && !failure?.isFatal;
  const isTooOld = isUsable && isPastShowing(entry, options);
  const isMiss = !isUsable || (isTooOld && (!entry.hold || !!failure));
  const cause = isMiss ? (entry.invalidatedBy ?? 'read') : causeOnMount(entry, options);

  noteReturn(entry, source);
  if (!isSubscribed) holdFor(reader, entry);
  // The hold must not make the old value look fresh if this load is cancelled.
  if (isTooOld && isMiss) entry.invalidatedBy ??= 'mount';
  if (cause && mayLoad && !isRemembered(failure)) {
    if (isMiss && (!entry.load || !entry.wasMissed)) emit(entry, 'miss', 'read');
    if (isMiss) entry.wasMissed = true;
    requestLoad(entry, cause, source, begun);
  }
  reader.blockedBy = isTooOld || (failure && !isUsable) ? (entry.load ?? entry.failure) : undefined;
  if (store.outbox.length) soon(() => flush(store));
}

/** Runs after a load and before React's next attempt, which must meet its failure and not load again. */
function passOnFailure({ store, failure }: Entry): void {
  if (!failure) return;
  remember(store, failure);
  store.stalled.forEach(wake);
}

/** Returns the promise that a render throws to wait for a load. */
export function suspendOn(entry: Entry, load: Load, source: Source): Promise<void> {
  const { store } = entry;
  noteSuspension(entry, source);
  store.readCount++;
  if (!load.suspense) {
    load.suspense = { ...defer(), timesThrown: 0 };
    store.suspendedCount++;
    void load.promise.then(() => passOnFailure(entry));
  }
  const { suspense } = load;
  // React goes on to find a sibling's error after a thrown promise, but not after `use`.
  if (store.thrown.size && suspense.wakesSeen !== store.wakes) suspense.timesThrown = 0;
  suspense.wakesSeen = store.wakes;
  if (++suspense.timesThrown > MAX_THROWS && !store.isForRequest) {
    store.stalled.add(entry);
    suspendThroughUse(suspense.promise);
  }
  return suspense.promise;
}

/** Returns what a reader that has nothing to show throws: its load's promise, or else its error. */
export function toThrow(reader: Reader): unknown {
  const entry = reader.entry!;
  if (entry.load) return suspendOn(entry, entry.load, reader.source);
  // A function that removes its own entry leaves neither. The next attempt runs it again.
  if (!entry.failure) return Promise.resolve();
  entry.failure.timesThrown++;
  remember(entry.store, entry.failure);
  return entry.failure.error;
}
