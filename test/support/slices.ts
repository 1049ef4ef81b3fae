import { startTransition, type ReactNode } from 'react';
import { expect, onTestFinished, vi } from 'vitest';
import { renderOutsideAct } from './outside-act';
import { visibleText } from './screen';

// On a real clock, a stall of the machine would decide where React's time slices end. Vitest's fake
// timers do not fit either: rendering cannot move their clock without running them.

interface Timer {
  dueAt: number;
  callback: () => void;
}

const PATIENCE = 30_000;
const realNow = performance.now.bind(performance);
const timers = new Set<Timer>();
let elapsed = 0;

function tick(): void {
  elapsed++;
}

/** Takes a millisecond on the clock of `showInSlices`, so that React slices a render of several. */
export function Slow(): null {
  tick();
  return null;
}

function takeOverClock(): void {
  const [date, time] = [Date.now(), realNow()];
  elapsed = 0;
  timers.clear();
  vi.spyOn(Date, 'now').mockImplementation(() => date + elapsed);
  vi.spyOn(performance, 'now').mockImplementation(() => time + elapsed);
  vi.stubGlobal('clearTimeout', (timer: Timer) => timers.delete(timer));
  vi.stubGlobal(
    'setTimeout',
    (run: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) => {
      const timer = { dueAt: elapsed + delay, callback: () => run(...args) };
      timers.add(timer);
      return timer;
    },
  );
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });
}

/** Lets React run one time slice, and then runs the timers that fell due during it. */
async function takeTurn(): Promise<void> {
  const before = elapsed;
  await new Promise((resolve) => setImmediate(resolve));
  if (elapsed === before) {
    // React's own timers stay real, so an idle clock must not run ahead of them.
    for (const end = realNow() + 1; realNow() < end;);
    tick();
  }
  for (const timer of [...timers]) {
    if (timer.dueAt <= elapsed && timers.delete(timer)) timer.callback();
  }
}

/**
 * Renders in a transition until the text is visible, on a clock that only `Slow` and idling move.
 * Returns the errors that React met and recovered from.
 */
export async function showInSlices(element: ReactNode, text: string): Promise<unknown[]> {
  const recovered: unknown[] = [];
  const page = renderOutsideAct('start', { onRecoverableError: (error) => recovered.push(error) });
  await page.shows('start');
  takeOverClock();
  startTransition(() => page.render(element));
  while (elapsed < PATIENCE && page.container.textContent !== text) await takeTurn();
  expect(visibleText(page.container)).toBe(text);
  return recovered;
}
