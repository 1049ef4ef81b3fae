// When a stream shows its chunks, and when it lets the page breathe.

/** The length of a frame where there is no `requestAnimationFrame`. */
const FRAME = 16;

/** A hidden tab has no frames, so a timer of this length stands in for one that does not come. */
const MISSED_FRAME = 100;

/** How long a stream may take chunks that are ready before other tasks get a turn. */
export const SLICE = 8;

/** Runs a task before the next paint, or soon if there is none. Returns the way to cancel it. */
export function onNextFrame(task: () => void): () => void {
  const hasFrames = typeof requestAnimationFrame === 'function';
  const cancel = (): void => {
    clearTimeout(timer);
    if (frame !== undefined) cancelAnimationFrame(frame);
  };
  const run = (): void => {
    cancel();
    task();
  };
  const timer = setTimeout(run, hasFrames ? MISSED_FRAME : FRAME);
  const frame = hasFrames ? requestAnimationFrame(run) : undefined;
  return cancel;
}

/** Resolves in a task of its own. A hidden tab slows timers to one a second, but not messages. */
export function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof MessageChannel !== 'function') return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}
