import * as React from 'react';

type ActQueue = Array<() => null> | null | undefined;

/**
 * Calls `task` once React has had the chance to render. That is at once, except inside a test's
 * `act`, which holds React's work back while timers run on. Only development builds have `act`, and
 * only React's internals tell whether one is open; if they change, `task` just runs at once.
 */
export function afterAct(task: () => void): void {
  const internals = Object.entries(React).find(([name]) =>
    /^__(CLIENT|SECRET)_INTERNALS/.test(name),
  )?.[1] as { actQueue?: ActQueue; ReactCurrentActQueue?: { current: ActQueue } } | undefined;
  const queue = internals?.actQueue ?? internals?.ReactCurrentActQueue?.current;
  if (!queue?.length) return task();
  queue.push(() => {
    task();
    return null;
  });
}
