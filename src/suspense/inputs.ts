import { featureOf, getShared } from '../store/shared';

const INPUTS = ['click', 'keydown', 'input', 'change', 'submit', 'popstate'];

function startCounting(): { count: number } {
  const inputs = { count: 0 };
  // Capturing on the window comes before the handler that resets a boundary.
  for (const type of INPUTS)
    globalThis.window?.addEventListener?.(type, () => inputs.count++, true);
  return inputs;
}

/**
 * Returns how many user inputs the page has seen since this was first called. What follows an input
 * is no loop, so one can only make a load come sooner. Nothing depends on there being any.
 */
export function countInputs(): number {
  return featureOf(getShared(), 'inputs', startCounting).count;
}
