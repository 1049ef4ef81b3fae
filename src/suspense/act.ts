import { getShared } from '../store/shared';

// Inside a test's `act`, React holds its work back while fake timers run on, so a timer here would
// conclude that React has dropped a render which it has yet to begin. Only development builds have
// `act`, and only React's internals say what it is doing. If they change, nothing here applies.

type ActQueue = Array<() => null> | null | undefined;

interface Internals {
  actQueue?: ActQueue;
  ReactCurrentActQueue?: { current: ActQueue };
  ReactCurrentOwner?: unknown;
  didUsePromise?: boolean;
}

function getInternals(): Internals {
  return (getShared().features.reactInternals as Internals | undefined) ?? {};
}

function getQueue(): ActQueue {
  const internals = getInternals();
  return internals.actQueue ?? internals.ReactCurrentActQueue?.current;
}

/** Lets this module see React's `act`. It takes React as an argument, since `/core` imports none. */
export function followActOf(react: object): void {
  getShared().features.reactInternals ??= Object.entries(react).find(([name]) =>
    /^__(CLIENT|SECRET)_INTERNALS/.test(name),
  )?.[1];
}

/** Whether `act` is holding back work of React's. */
export function isActBehind(): boolean {
  return !!getQueue()?.length;
}

/** Calls `task` once React has had the chance to render, which outside `act` is at once. */
export function afterAct(task: () => void): void {
  if (!isActBehind()) return task();
  getQueue()!.push(() => {
    task();
    return null;
  });
}

/** Whether a test has asked for `act`, which neither slices renders nor waits for timers. */
export function isActEnvironment(): boolean {
  return !!(globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT;
}

/** In development, React 17 and 18 call a component that threw once more, for the debugger's sake. */
export function replaysThrows(): boolean {
  return !!getInternals().ReactCurrentOwner;
}

/** Keeps a plain `render()` from warning, and stopping short, because `use` was called inside it. */
export function hideUseFromAct(): void {
  const internals = getInternals();
  if (internals.didUsePromise) internals.didUsePromise = false;
}
