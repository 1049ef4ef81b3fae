import { getShared } from './shared';
import type { Entry } from './state';
import type { Store } from './store-state';
import { startTimer } from './timers';

// React starts a suspended render over whenever a promise that it was thrown settles. If loads land
// between its time slices, a long list costs the square of its length. So on a crowded page, wakes
// wait until React has stopped reading.

/** How many reads may wait for a commit before the page counts as crowded. */
const CROWD = 32;

/** A timer of 0 ms may run ahead of React's next slice, and would find no read. */
const TURN = 1;

/** Carries out the wakes that are waiting. */
export function deliverWakes(store: Store): void {
  for (const resolve of store.waking.splice(0)) {
    resolve();
    store.suspendedCount--;
    store.wakes++;
    store.inputsAtWake = getShared().inputs;
  }
}

/** Has wakes wait for this long, and then until a timer's turn has passed with no read. */
export function deferWakes(store: Store, delay: number = TURN): void {
  // A test's `act` does not slice renders, and does not wait for timers.
  if (process.env.NODE_ENV !== 'production' && isInTest()) return;
  const { readCount } = store;
  startTimer(store, 'wake', delay, () =>
    store.readCount === readCount ? deliverWakes(store) : deferWakes(store),
  );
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
  // Those that are still there count themselves in again as they render.
  entry.holders = 0;
  if (store.held.size + store.suspendedCount > CROWD) deferWakes(store);
  if (!store.timers.has('wake')) deliverWakes(store);
}
