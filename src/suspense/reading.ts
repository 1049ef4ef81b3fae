// What the hooks ask of this folder: as they render, as they throw, and as they commit.

import * as React from 'react';
import { soon } from '../data/deferred';
import { endLoad } from '../store/attempts';
import { isOlderThan } from '../store/entry';
import { emit, flush } from '../store/events';
import type { BegunAttempt } from '../store/loads';
import { NOTHING, type Entry, type Options, type Source } from '../store/state';
import type { Cause } from '../store/types';
import { emptyEntry, markStale, writeValue } from '../store/values';
import { adoptSource, causeOnMount, reviewWatchersSoon } from '../store/watching';
import { followActOf } from './act';
import { loadForRender } from './backstop';
import type { Hook } from './call-site';
import { noteRead, noteSuspension } from './changing-key';
import { errorToThrow, failureStands, mustThrow, REMEMBERING } from './failures';
import { parkedCallOf } from './parking';
import { isAbandoned, reservationOf, reserve } from './reservations';
import { endRetryLoop, keepCallingUse } from './retry-loop';
import { waitFor } from './waking';

/** One hook's read of one entry. */
export interface Read {
  /** The latest render's function and options. */
  source: Source;
  /** Undefined until its first commit, and false while React hides it. */
  isSubscribed: boolean | undefined;
  /** What its latest render showed. */
  lastView: unknown;
  /** The load or failure that stands between a new reader and the entry's old value. */
  blockedBy: object | undefined;
}

/** Whether other options would change when an entry reloads. */
function changesReloads(before: Options, after: Options): boolean {
  return (
    before !== after &&
    (before.ttl !== after.ttl ||
      before.poll !== after.poll ||
      (before.reloadOn !== after.reloadOn && `${before.reloadOn}` !== `${after.reloadOn}`))
  );
}

/** Whether a value is too far past its `ttl` for a new reader to see it while it reloads. */
function isPastShowing(entry: Entry, { ttl, staleFor }: Options): boolean {
  if (entry.overlay || entry.store.isForRequest || entry.value === NOTHING) return false;
  return isOlderThan(entry, Math.min(entry.limits.ttl, ttl) + staleFor);
}

function seed(entry: Entry, { initialValue }: Options): void {
  if (initialValue === undefined || entry.shown !== NOTHING || entry.failure) return;
  writeValue(entry, initialValue, 'initialValue', entry.store.now());
  emit(entry, 'set', 'initialValue');
}

/**
 * Takes up the reservation of an earlier attempt at this render, and returns whether there is one:
 * its entry then counts as fresh. What an abandoned render left is treated as on any new mount.
 */
function takeUpReservation(entry: Entry): boolean {
  const reservation = reservationOf(entry);
  if (!reservation || !isAbandoned(reservation)) return !!reservation;
  reservation.restarts++;
  reservation.hasMissed = false;
  // A parked value belonged to the abandoned render alone.
  if (parkedCallOf(entry)?.isClaimed === false && !entry.failure) {
    endLoad(entry);
    emptyEntry(entry);
  }
  return false;
}

function causeForNewReader(entry: Entry, options: Options, isFresh: boolean): Cause | undefined {
  return isFresh ? entry.invalidatedBy : causeOnMount(entry, options);
}

/** Does what a render needs of an entry before it can look at it: seeds, reserves and starts a load. */
export function prepareRead(
  read: Read,
  entry: Entry,
  source: Source,
  mayLoad: boolean,
  begun?: BegunAttempt,
): void {
  if (process.env.NODE_ENV !== 'production') {
    followActOf(React);
    keepCallingUse();
  }
  const { store, failure } = entry;
  const { isSubscribed } = read;
  const { options } = source;
  if (isSubscribed && changesReloads(read.source.options, options)) reviewWatchersSoon(entry);
  read.source = source;
  adoptSource(entry, source);
  if (isSubscribed && (entry.shown !== NOTHING || failure)) return;

  store.plugins.add(REMEMBERING);
  const isFresh = takeUpReservation(entry);
  if (!isSubscribed) seed(entry, options);
  const isUsable = entry.shown !== NOTHING && !failure?.isFatal;
  const isTooOld = isUsable && isPastShowing(entry, options);
  const isMiss = !isUsable || (isTooOld && (!isFresh || !!failure));
  const cause = isMiss
    ? (entry.invalidatedBy ?? 'read')
    : causeForNewReader(entry, options, isFresh);
  const mustLoad = cause && mayLoad && !failureStands(entry, options);

  const reservation = isSubscribed ? undefined : reserve(entry);
  if (reservation) {
    reservation.idleSweeps = 0;
    if (read.lastView === NOTHING) reservation.uncommittedReaders++;
    noteRead(entry, reservation);
  }
  // The reservation must not make the old value look fresh if this load is cancelled.
  if (isTooOld && isMiss && !entry.invalidatedBy) markStale(entry, 'mount');
  if (mustLoad) {
    if (isMiss && !(entry.load && reservation?.hasMissed)) emit(entry, 'miss', 'read');
    if (isMiss && reservation) reservation.hasMissed = true;
    loadForRender(entry, cause, source, begun);
  }
  read.blockedBy = isTooOld || (failure && !isUsable) ? (entry.load ?? entry.failure) : undefined;
  if (store.pendingCalls.length) soon(() => flush(store));
}

/** Whether a read that has nothing to show suspends on its entry's load, rather than throw an error. */
export function waitsForLoad(entry: Entry): boolean {
  return !!entry.load && !mustThrow(entry);
}

/** Returns what a read that has nothing to show throws: its load's promise, or else its error. */
export function toThrow(entry: Entry, source: Source, hook: Hook): unknown {
  // A function that removes its own entry leaves neither. The next attempt runs it again.
  if (!entry.load && !entry.failure) return Promise.resolve();
  if (!waitsForLoad(entry)) return errorToThrow(entry);
  noteSuspension(entry, source, hook);
  const wait = waitFor(entry);
  endRetryLoop(entry, wait);
  return wait.promise;
}

/** Notes that a read has become a watcher of its entry, and reloads that if the mount calls for it. */
export function noteMount(read: Read, entry: Entry): void {
  const { source } = read;
  const reservation = reservationOf(entry);
  const isFirst = read.isSubscribed === undefined;
  if (isFirst && !reservation?.hasMissed) emit(entry, 'hit', 'read');
  if (reservation) {
    reservation.hasCommitted = true;
    if (isFirst) reservation.uncommittedReaders--;
  }
  read.isSubscribed = true;
  const cause = causeForNewReader(entry, source.options, !!reservation);
  if (cause && !failureStands(entry, source.options)) loadForRender(entry, cause, source);
}
