/** A public hook. */
export type Hook = (...args: never[]) => unknown;

/**
 * How many callers name a call: enough for a component and a few custom hooks. One more reaches
 * frames of React's that differ between attempts in WebKit, whose tail calls drop the others.
 */
const FRAMES = 4;

/** Room for this library's own frames, where the engine cannot leave them out. */
const OWN_FRAMES = 10;

/**
 * Names the place in the code that called a hook, or returns `''` if the engine gives no stack. The
 * text of the function would not do: minifiers give unrelated closures the same, and on Hermes all
 * functions have the same.
 */
export function callSiteOf(hook: Hook): string {
  const { stackTraceLimit, captureStackTrace } = Error as Partial<ErrorConstructor>;
  // WebKit ignores `captureStackTrace` on a new `Error`.
  let trace: { stack?: unknown } = {};
  // `Reflect.set` does not throw where `Error` is frozen.
  Reflect.set(Error, 'stackTraceLimit', captureStackTrace ? FRAMES : FRAMES + OWN_FRAMES);
  if (captureStackTrace) captureStackTrace(trace, hook);
  else trace = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);

  // React's own frames differ between the two renders of StrictMode.
  const [callers] = String(trace.stack).split(/^.*(?:renderWithHooks|react.stack.bottom.frame)/m);
  const frames = callers!.split('\n').filter((line) => /:\d/.test(line));
  const hookAt = captureStackTrace
    ? -1
    : frames.findIndex((frame) => frame.split(/[\s@.]/).includes(hook.name));
  return captureStackTrace || hookAt >= 0
    ? frames.slice(hookAt + 1, hookAt + 1 + FRAMES).join()
    : '';
}
