import { defer } from '../data/deferred';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import { startTimer, stopTimer } from '../store/timers';
import { isActEnvironment } from './act';
import { rememberAfterWake } from './remembering';
import { rendersOf, type Wait } from './state';

// React starts a suspended render over whenever a promise that it was thrown settles. If loads land
// between its time slices, a long list costs the square of its length. So on a crowded page, React
// hears of them only once it has stopped reading.

/** A page is crowded past this many reservations and waits together, as 17 new rows make. */
const CROWD = 32;

/** The length of React's time slices. */
const SLICE = 5;

/** Some pages never stop reading, so wakes wait for about this long at most. */
const MAX_DELAY = 1000;

/** Tells React of the waits that have ended. */
export function deliverWakes(store: Store): void {
  const renders = rendersOf(store);
  const ended = renders.ended.splice(0);
  if (!ended.length) return;
  let oldestId = Infinity;
  for (const { id, resolve } of ended) {
    oldestId = Math.min(oldestId, id);
    resolve();
  }
  renders.wakeCount += ended.length;
  rememberAfterWake(store, renders, oldestId);
}

/** Holds wakes back until `quiet` milliseconds have passed with no read. */
export function deferWakes(store: Store, quiet: number, limit: number = MAX_DELAY): void {
  const renders = rendersOf(store);
  const { readCount } = renders;
  const check = (): void =>
    renders.readCount !== readCount && limit > 0
      ? deferWakes(store, quiet, limit - Math.max(quiet, SLICE))
      : deliverWakes(store);
  stopTimer(store, 'wake');
  if (process.env.NODE_ENV === 'production' || !isActEnvironment()) {
    startTimer(store, 'wake', quiet, check);
  }
  if (!store.timers.has('wake')) deliverWakes(store);
}

/** Has React try again the renders that are suspended on an entry. */
export function wake(entry: Entry): void {
  const { store, load } = entry;
  const { waits, ended, reservations } = rendersOf(store);
  const wait = waits.get(entry);
  if (!wait) return;
  waits.delete(entry);
  ended.push(wait);
  if (load) load.hasSuspended = false;

  // Reset the count: each reader that is still suspended adds itself again when React retries it.
  const reservation = reservations.get(entry);
  if (reservation) reservation.uncommittedReaders = 0;
  if (store.timers.has('wake')) return;
  // A timer of 0 ms may run ahead of React's next slice, and would find no read.
  if (reservations.size + waits.size + ended.length > CROWD) deferWakes(store, 1);
  else deliverWakes(store);
}

const WAKING: Plugin = {
  onLoadEnd: wake,
  onShow: (entry) => entry.shown !== NOTHING && wake(entry),
  onClear(store) {
    [...rendersOf(store).waits.keys()].forEach(wake);
    deliverWakes(store);
  },
};

/** Returns the wait for an entry's load, which ends when there is a value or the load has ended. */
export function waitFor(entry: Entry): Wait {
  const renders = rendersOf(entry.store);
  let wait = renders.waits.get(entry);
  renders.readCount++;
  entry.load!.hasSuspended = true;
  if (!wait) {
    renders.waits.set(entry, (wait = { ...defer(), id: ++renders.lastWaitId, timesThrown: 0 }));
    entry.store.plugins.add(WAKING);
  }
  return wait;
}
