// Promise 4: a render that is still wanted keeps what it has read, and a dropped one lets go.
//
// React never says that it has dropped a render. So a reservation lapses after 30 s, and halfway
// there the renders that are still suspended are woken, which renew theirs by reading again.

import { runDeadlines } from '../store/deadlines';
import { flush } from '../store/events';
import { keep, letGo, review } from '../store/retention';
import type { Entry, Plugin, Store } from '../store/state';
import { startTimer, stopTimer } from '../store/timers';
import { afterAct, isActBehind } from './act';
import { isAnySuspended, rendersOf, type Reservation } from './state';
import { wake } from './waking';

const SWEEP_INTERVAL = 500;

/** In sweeps. */
const MAX_AGE = 60;

/** The caller reviews the entry. */
function release(entry: Entry): void {
  const { reservations, unreadKeys } = rendersOf(entry.store);
  reservations.delete(entry);
  letGo(entry);
  if (reservations.size) return;
  stopTimer(entry.store, 'sweep');
  unreadKeys.clear();
}

function sweep(store: Store): void {
  const renders = rendersOf(store);
  const isIdle =
    !isAnySuspended(renders) &&
    renders.wakeCount === renders.wakeCountAtSweep &&
    !(process.env.NODE_ENV !== 'production' && isActBehind());
  renders.wakeCountAtSweep = renders.wakeCount;
  for (const [entry, reservation] of renders.reservations) {
    if (isIdle) reservation.idleSweeps++;
    if (++reservation.age === MAX_AGE / 2) wake(entry);
    if (reservation.age < MAX_AGE) continue;
    release(entry);
    review(entry);
  }
  if (renders.reservations.size) startSweeping(store);
}

/** Under `act`, timers can run far ahead of the renders that would renew a reservation. */
function sweepAfterAct(store: Store): void {
  const all = [...rendersOf(store).reservations.values()];
  if (all.every(({ age }) => age + 1 < MAX_AGE)) return sweep(store);
  afterAct(() => {
    sweep(store);
    runDeadlines(store);
    flush(store);
  });
}

function startSweeping(store: Store): void {
  startTimer(store, 'sweep', SWEEP_INTERVAL, () =>
    process.env.NODE_ENV !== 'production' ? sweepAfterAct(store) : sweep(store),
  );
}

const RESERVING: Plugin = {
  // Not at the commit itself: the other readers in that commit must find the entry fresh too.
  onWatchersChange(entry) {
    const renders = rendersOf(entry.store);
    const reservation = renders.reservations.get(entry);
    if (!reservation?.hasCommitted) return;
    reservation.hasCommitted = false;
    // A reader that has not committed was discarded, unless some render is still suspended.
    if (reservation.uncommittedReaders <= 0 || !isAnySuspended(renders)) release(entry);
  },
  onClear: (store) => [...rendersOf(store).reservations.keys()].forEach(release),
};

/** Returns an entry's reservation, if it has one. */
export function reservationOf(entry: Entry): Reservation | undefined {
  return rendersOf(entry.store).reservations.get(entry);
}

/** Keeps an entry, and has it count as fresh, for a render that has yet to commit or to begin. */
export function reserve(entry: Entry): Reservation {
  const { store } = entry;
  const renders = rendersOf(store);
  let reservation = renders.reservations.get(entry);
  if (!renders.reservations.size) {
    store.plugins.add(RESERVING);
    renders.wakeCountAtSweep = renders.wakeCount;
    startSweeping(store);
  }
  if (!reservation) {
    reservation = {
      age: 0,
      // A snapshot reserves its values too. Until a render has read one, none can have abandoned it.
      idleSweeps: -MAX_AGE,
      restarts: 0,
      uncommittedReaders: 0,
      hasCommitted: false,
      hasMissed: false,
    };
    renders.reservations.set(entry, reservation);
    keep(entry);
  }
  reservation.age = 0;
  renders.readCount++;
  return reservation;
}

/**
 * Whether the render that made a reservation seems to be gone, so that a user who comes back to
 * its page should get fresh values: for a second React has had nothing to wait for, and has not read
 * it. A very slow render looks the same, so each restart doubles that time.
 */
export function isAbandoned({ idleSweeps, restarts }: Reservation): boolean {
  return idleSweeps >= 2 << restarts;
}
