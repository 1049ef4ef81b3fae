import { useEffect, useState } from 'react';
import { elapse } from './screen';

/** Moves the fake clock in short steps, so that React renders along the way, as `elapse` does not. */
export async function elapseInSteps(milliseconds: number, stepLength = 20): Promise<void> {
  for (let passed = 0; passed < milliseconds; passed += stepLength) await elapse(stepLength);
}

/** Counts up from 0, re-rendering the component at each interval. */
export function useTicks(milliseconds: number): number {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((last) => last + 1), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
  return ticks;
}
