import { version } from 'react';
import { getShared } from '../store/shared';
import type { Thrown } from '../store/state';
import type { Store } from '../store/store-state';
import { startTimer, stopTimer } from '../store/timers';
import { afterAct } from './act';

// After a throw React renders again by itself, and that render must meet the same error. A render
// after a boundary's reset must load instead. Nothing tells the two apart, so an error is forgotten
// when the user acts, or when React has plainly finished: nothing is suspended, no reader is
// mounting, and timers run on time.

/** The inputs that may take the user to another view, as typing and scrolling seldom do. */
const MOVES = ['click', 'change', 'submit', 'popstate'];
const INPUTS = ['pointerdown', 'keydown', 'input', ...MOVES];
const TICK = 16;
const LATE_TICK = 50;
const QUIET_TICKS = 5;

// React renders twice before it shows an error. Until it has, timers that run on time may only mean
// that it is slicing a long render.
const QUIET_TICKS_UNSHOWN = 40;

function isShown({ timesThrown }: Thrown): boolean {
  // In development, React 17 and 18 call a component that threw once more, for the debugger's sake.
  const isReplayed = process.env.NODE_ENV !== 'production' && parseInt(version) < 19;
  return timesThrown >= (isReplayed ? 4 : 2);
}

function noteInput({ type }: Event): void {
  const shared = getShared();
  shared.inputs!++;
  if (MOVES.includes(type)) shared.inputsAtMove = shared.inputs;
}

/** Returns how many user inputs the page has seen since this was first called. */
export function countInputs(): number {
  const shared = getShared();
  if (shared.inputs === undefined) {
    shared.inputs = 0;
    // Capturing on the window comes before the handler that resets a boundary.
    for (const type of INPUTS) globalThis.window?.addEventListener?.(type, noteInput, true);
  }
  return shared.inputs;
}

/** Whether renders must still throw this, rather than try again. */
export function isRemembered(thrown: Thrown | undefined): boolean {
  if (thrown?.inputsSeen === undefined) return false;
  // Typing restarts a render that is on its way to a boundary, and must not cost it a load each time.
  return thrown.inputsSeen >= (isShown(thrown) ? countInputs() : (getShared().inputsAtMove ?? 0));
}

function awaitQuiet(store: Store, quietTicks: number): void {
  const startedAt = store.now();
  const { readCount } = store;
  const tick = (): void => {
    for (const thrown of store.thrown) {
      const needed = isShown(thrown) ? QUIET_TICKS : QUIET_TICKS_UNSHOWN;
      if (quietTicks >= needed && startedAt >= thrown.keptUntil) thrown.inputsSeen = undefined;
      if (!isRemembered(thrown)) store.thrown.delete(thrown);
    }
    const isQuiet =
      !store.suspendedCount && store.readCount === readCount && store.now() - startedAt < LATE_TICK;
    if (store.thrown.size) awaitQuiet(store, isQuiet ? quietTicks + 1 : 0);
  };
  startTimer(
    store,
    'quiet',
    TICK,
    process.env.NODE_ENV !== 'production' ? () => afterAct(tick) : tick,
  );
}

/** Has renders throw this again until React has dealt with it. */
export function remember(store: Store, thrown: Thrown): void {
  thrown.inputsSeen = countInputs();
  store.thrown.add(thrown);
  stopTimer(store, 'quiet');
  awaitQuiet(store, 0);
}
