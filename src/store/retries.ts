import { isControlFlow } from '../data/navigation';
import { MAX_BACKOFF } from './expiry';
import type { Options } from './state';

/** Returns the wait after a number of failures in a row: 1 s, doubling up to the limit. */
export function backoff(failures: number): number {
  return Math.min(500 * 2 ** failures, MAX_BACKOFF);
}

/** Returns how long to wait after failure number `attempt`, or `undefined` to give up. */
export function retryDelayOf(
  { retry, retryDelay }: Pick<Options, 'retry' | 'retryDelay'>,
  attempt: number,
  error: unknown,
): number | undefined {
  if (isControlFlow(error)) return;
  if (!(typeof retry === 'function' ? retry(attempt, error) : attempt <= (retry || 0))) return;
  if (typeof retryDelay === 'function') return retryDelay(attempt, error) || 0;
  return retryDelay ?? backoff(attempt) * (1 - Math.random() / 4);
}
