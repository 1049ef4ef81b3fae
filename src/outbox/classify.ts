import { safely } from '../store/events';
import { isOnline } from '../store/expiry';
import type { Box, Item } from './state';
import type { Verdict } from './types';

/** `fetch` fails with a `TypeError`, as a bug does, so only each engine's message tells them apart. */
const FETCH_FAILURE =
  /^(failed to fetch|fetch failed|load failed|network ?error|network request (failed|timed out)|the network connection was lost|the internet connection appears to be offline)/i;

/** A browser also aborts the requests of a page that is being left. */
const NAMES = ['NetworkError', 'TimeoutError', 'AbortError'];

/** As axios gives them. */
const CODES = ['ERR_NETWORK', 'ECONNABORTED', 'ETIMEDOUT'];

/** Whether an error, or one that it wraps, says that a request got no answer. */
function isNetworkFailure(error: unknown, seen: Set<unknown> = new Set()): boolean {
  if (!error || seen.has(error)) return false;
  const { name, message, code, cause } = error as Error & { code: string };
  return (
    (name === 'TypeError' && FETCH_FAILURE.test(message)) ||
    NAMES.includes(name) ||
    CODES.includes(code) ||
    isNetworkFailure(cause, seen.add(error))
  );
}

/** Judges a failed attempt: by the app's `classify`, and otherwise by whether the network is to blame. */
export function classify({ store, settings }: Box, { run, record }: Item, error: unknown): Verdict {
  const verdict = safely(() =>
    settings.classify?.(error, { name: record.name, attempt: run.attempts }),
  );
  if (verdict === 'retry' || verdict === 'pause' || verdict === 'fail') return verdict;
  return isNetworkFailure(error) || !isOnline(store) ? 'retry' : 'fail';
}
