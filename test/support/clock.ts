import { onTestFinished, vi } from 'vitest';

/** Milliseconds in a minute. */
export const MINUTE = 60_000;

/** Milliseconds in a day. */
export const DAY = 24 * 60 * MINUTE;

/** Fakes timers and the date until the current test ends. Fits in `beforeEach` too. */
export function fakeClock(): void {
  vi.useFakeTimers();
  onTestFinished(() => {
    vi.useRealTimers();
  });
}

/** Moves the fake clock, running due timers and promises. With no argument, runs only what is due. */
export async function advance(milliseconds = 0): Promise<void> {
  await vi.advanceTimersByTimeAsync(milliseconds);
}
