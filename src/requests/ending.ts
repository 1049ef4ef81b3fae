import { cancelMatching } from '../cache/removal';
import { endLoad } from '../store/attempts';
import { isWatched } from '../store/entry';
import { flush } from '../store/events';
import { review } from '../store/retention';
import { featureOf } from '../store/shared';
import type { Entry, Store } from '../store/state';

/** Aborts an entry's load. The caller flushes. */
export function abortLoad(entry: Entry): void {
  endLoad(entry);
  review(entry);
}

/** Aborts the loads of renders and prefetches. One whose value a caller is waiting for goes on. */
export function abortUncalledLoads(store: Store): void {
  for (const entry of [...store.inFlight]) if (!entry.load?.hasCaller) abortLoad(entry);
  flush(store);
}

/** From now on a prefetch makes one attempt, unless a reader or a caller has joined it. */
export function stopRetryingPrefetches(store: Store): void {
  featureOf(store, 'stopRetryingPrefetches', ({ onDue }) => {
    store.onDue = (entry) =>
      entry.load?.hasCaller || isWatched(entry) ? onDue(entry) : abortLoad(entry);
    return true;
  });
}

/**
 * Aborts all of a store's loads when its request ends. A call that is made later, as from Next.js's
 * `after()`, loads as usual.
 */
export function endWithRequest(store: Store, signal: AbortSignal): void {
  const end = (): void => {
    stopRetryingPrefetches(store);
    cancelMatching(store, undefined);
  };
  if (signal.aborted) end();
  else signal.addEventListener('abort', end, { once: true });
}
