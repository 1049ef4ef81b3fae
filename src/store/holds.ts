import { runDeadlines } from './deadlines';
import { flush } from './events';
import { leaveIdle } from './idle';
import { review } from './retention';
import type { Entry } from './state';
import type { Store } from './store-state';
import { startTimer } from './timers';
import { wake } from './waking';

// React never says that it has given up on a render. So a hold lapses after three sweeps, and the
// second wakes the renders that are still suspended, which renew their holds by reading again.
const SWEEP_INTERVAL = 10_000;
const SWEEPS_HELD = 3;

/** Ends the hold on an entry. The caller reviews the entry. */
export function release(entry: Entry): void {
  entry.hold = entry.holders = 0;
  entry.store.held.delete(entry);
  entry.store.committed.delete(entry);
  entry.inputsAtHold = undefined;
  entry.restarts &&= undefined;
  if (entry.wasMissed) entry.wasMissed = entry.suspendedAt = undefined;
}

function sweep(store: Store): void {
  for (const entry of store.held) {
    if (--entry.hold === 1) wake(entry);
    if (entry.hold) continue;
    if (entry.failure) entry.failure.inputsSeen = undefined;
    release(entry);
    review(entry);
  }
  if (store.held.size) startSweeping(store);
}

/** Under `act`, timers can run far ahead of the renders that would renew a hold. */
function sweepAfterAct(store: Store): void {
  const wouldEndHold = [...store.held].some((entry) => entry.hold === 1);
  if (!wouldEndHold || !store.afterAct) return sweep(store);
  store.afterAct(() => {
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

/** Keeps an entry, and has it count as fresh, for a render that has yet to commit. */
export function hold(entry: Entry): void {
  const { store } = entry;
  if (!store.held.size) startSweeping(store);
  entry.hold = SWEEPS_HELD;
  store.held.add(entry);
  store.readCount++;
  leaveIdle(entry);
}
