import * as React from 'react';

// Only development builds have `act`, and only React's internals say what it is doing. If they
// change, the functions here do nothing special.

type ActQueue = Array<() => null> | null | undefined;

interface Internals {
  actQueue?: ActQueue;
  ReactCurrentActQueue?: { current: ActQueue };
  didUsePromise?: boolean;
}

function getInternals(): Internals {
  const name = Object.keys(React).find((each) => /^__(CLIENT|SECRET)_INTERNALS/.test(each));
  return (React as unknown as Record<string, Internals | undefined>)[name ?? ''] ?? {};
}

/**
 * Calls `task` once React has had the chance to render. That is at once, except inside a test's
 * `act`, which holds React's work back while timers run on.
 */
export function afterAct(task: () => void): void {
  const internals = getInternals();
  const queue = internals.actQueue ?? internals.ReactCurrentActQueue?.current;
  if (!queue?.length) return task();
  queue.push(() => {
    task();
    return null;
  });
}

/** Keeps a plain `render()` from warning, and stopping short, because `use` was called inside it. */
export function hideUseFromAct(): void {
  const internals = getInternals();
  if (internals.didUsePromise) internals.didUsePromise = false;
}
