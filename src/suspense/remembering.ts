import type { Store } from '../store/state';
import { startTimer } from '../store/timers';
import { afterAct, replaysThrows } from './act';
import { countInputs } from './inputs';
import { isAnySuspended, rendersOf, type Remembered, type Renders } from './state';

// After a throw React renders again by itself, and that render must meet the same error. A render
// after a boundary's reset must load instead. Nothing tells the two apart, so an error is remembered
// for a moment after each throw. The moment is counted in ticks, which a long task does not use up.

const TICK = 50;

/**
 * Once React has met an error twice it is ready to show it, so 100 ms will do. That takes three ticks,
 * since the timer may be running already, and its first tick may come at once.
 */
const SHOWN_TICKS = 3;

/** React may render again after the 300 ms for which it keeps a fallback on screen. */
export const UNSHOWN_TICKS = 13;

function tick(store: Store): void {
  const renders = rendersOf(store);
  for (const each of renders.remembered) {
    if (each.ticksLeft && --each.ticksLeft) startTicking(store);
    else if (!isAnySuspended(renders)) renders.remembered.delete(each);
  }
}

function startTicking(store: Store): void {
  startTimer(store, 'forget', TICK, () =>
    process.env.NODE_ENV !== 'production' ? afterAct(() => tick(store)) : tick(store),
  );
}

/** Makes the record of an error that no render has thrown yet. */
export function createRemembered(): Remembered {
  return { ticksLeft: 0, timesThrown: 0, metAt: 0, inputsSeen: 0, lastWaitId: 0 };
}

/** Has renders throw an error again, for some ticks. */
export function remember(store: Store, error: Remembered, ticks: number): void {
  const renders = rendersOf(store);
  error.ticksLeft = ticks;
  error.metAt = store.now();
  error.inputsSeen = countInputs();
  error.lastWaitId = renders.lastWaitId;
  renders.remembered.add(error);
  startTicking(store);
}

/** Has renders wait for a new load rather than throw an error, whatever wakes meanwhile. */
export function stopRemembering(store: Store, error: Remembered): void {
  error.ticksLeft = 0;
  rendersOf(store).remembered.delete(error);
}

/** Notes that a render is about to throw an error. */
export function noteThrow(store: Store, error: Remembered): void {
  const renders = rendersOf(store);
  const isReplayed = process.env.NODE_ENV !== 'production' && replaysThrows();
  const isShown = ++error.timesThrown >= (isReplayed ? 4 : 2);
  renders.inputsAtThrow = countInputs();
  remember(store, error, isShown && !isAnySuspended(renders) ? SHOWN_TICKS : UNSHOWN_TICKS);
}

/** An error may be stuck behind a sibling that was suspended, and React meets it again when that wakes. */
export function rememberAfterWake(store: Store, renders: Renders, oldestWaitId: number): void {
  for (const each of renders.remembered) {
    if (oldestWaitId <= each.lastWaitId) each.ticksLeft = Math.max(each.ticksLeft, UNSHOWN_TICKS);
    startTicking(store);
  }
}

/** Whether renders must still throw an error, rather than try again. */
export function isRemembered(store: Store, { ticksLeft, inputsSeen }: Remembered): boolean {
  // An input may have reset a boundary, but only once an error has been thrown. Until then it has merely
  // restarted a render, and typing must not cost that a load for each key.
  const mayBeReset = inputsSeen !== countInputs() && inputsSeen <= rendersOf(store).inputsAtThrow;
  return ticksLeft > 0 && !mayBeReset;
}
