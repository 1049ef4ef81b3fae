// For development only: the stores that mounted providers give to their trees.

import { featureOf, getShared } from '../shared';
import type { Store } from '../state';
import { warnOnce } from './warnings';

/** Returns the store of each mounted provider. */
export function getProvidedStores(): Store[] {
  return featureOf(getShared(), 'provided', (): Store[] => []);
}

/** Notes that a provider has mounted. Returns what to call when it unmounts. */
export function noteProvided(store: Store): () => void {
  const stores = getProvidedStores();
  stores.push(store);
  return () => void stores.splice(stores.indexOf(store), 1);
}

/** Warns if a call is about to use the module-level store while every reader uses another. */
export function warnOfUnreadStore(): void {
  if (getShared().store?.watching.count) return;
  if (!getProvidedStores().some(({ watching }) => watching.count)) return;
  warnOnce(
    'A call went to the module-level store, but every mounted reader is under a <CacheProvider> ' +
      'with another store. The exported cache, invalidate and mutate, and direct calls of cached ' +
      "functions, do not follow a provider. Call the methods of the provider's store, or drop " +
      'the provider and set your defaults with configure().',
  );
}
