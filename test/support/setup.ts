import { cache } from 'react-keyed-cache/core';
import { afterEach, vi } from 'vitest';

const testingLibrary =
  typeof document === 'undefined' ? undefined : await import('@testing-library/react');

// The default of one second is too short for a busy machine.
testingLibrary?.configure({ asyncUtilTimeout: 10_000 });

afterEach(() => {
  // In this order: a mounted reader would load again after `clear()`, and `clear()` has to cancel
  // its timers on the clock that made them.
  testingLibrary?.cleanup();
  cache.clear();
  vi.useRealTimers();
});
