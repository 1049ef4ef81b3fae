import { getShared } from './shared';
import type { Entry } from './state';
import type { Store } from './store-state';
import { startTimer, stopTimer } from './timers';

// React starts a suspended render over whenever a promise that it was thrown settles. If loads land
// between its time slices, a long list costs the square of its length. So on a crowded page, wakes
// wait until React has stopped reading.

/** A page is crowded past this many holds and suspended loads together, as 17 new rows make. */
const CROWD = 32;

/** A timer of 0 ms may run ahead of React's next slice, and would find no read. */
const TURN = 1;

// Some pages never stop reading, so a wait is limited. Until a reader commits, the limit doubles each
// time that it is reached, or a list that takes longer to render would never get to its end.
export const FIRST_LIMIT = 300;
const LAST_LIMIT = 5000;

/** Carries out the wakes that are waiting. */
export function deliverWakes(store: Store): void {
  for (const resolve of store.waking.splice(0)) {
    resolve();
    store.suspendedCount--;
    store.wakes++;
    store.inputsAtWake = getShared().inputs!;
  }
}

/** Has wakes wait for `delay`, and again for as long as that brings reads and no commit. */
export function deferWakes(
  store: Store,
  delay: number = TURN,
  until: number = store.now() + store.waitLimit,
): void {
  const { readCount, settleCount } = store;
  function check(): void {
    const isRendering = store.readCount !== readCount && store.settleCount === settleCount;
    if (isRendering && store.now() < until) return deferWakes(store, TURN, until);
    if (isRendering) store.waitLimit = Math.min(2 * store.waitLimit, LAST_LIMIT);
    deliverWakes(store);
  }
  stopTimer(store, 'wake');
  // A test's `act` does not slice renders, and does not wait for timers.
  if (process.env.NODE_ENV === 'production' || !isInTest()) startTimer(store, 'wake', delay, check);
  if (!store.timers.has('wake')) deliverWakes(store);
}

function isInTest(): boolean {
  return !!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT;
}

/** Has React try again the renders that are suspended on an entry. */
export function wake(entry: Entry): void {
  const { store, load } = entry;
  if (!load?.suspense) return;
  store.waking.push(load.suspense.resolve);
  load.suspense = undefined;
  store.stalled.delete(entry);

  // Those that are still there count themselves in again as they render.
  entry.holders = 0;
  if (store.timers.has('wake')) return;
  if (store.held.size + store.suspendedCount > CROWD) deferWakes(store);
  else deliverWakes(store);
}
