import { onTestFinished, vi, type MockInstance } from 'vitest';

/** Replaces `console.error` with a silent spy until the current test ends. */
export function silenceLog(): MockInstance<typeof console.error> {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  return log;
}

/** Collects what `console.warn` is given until the current test ends, and prints none of it. */
export function collectWarnings(): string[] {
  const warnings: string[] = [];
  const log = vi.spyOn(console, 'warn').mockImplementation((text) => void warnings.push(text));
  onTestFinished(() => log.mockRestore());
  return warnings;
}
