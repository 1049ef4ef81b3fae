import { onTestFinished, vi, type MockInstance } from 'vitest';

/** Replaces `console.error` with a silent spy until the current test ends. */
export function silenceLog(): MockInstance<typeof console.error> {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return log;
}
