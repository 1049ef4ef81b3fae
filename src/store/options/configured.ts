import { featureOf, getShared } from '../shared';
import type { Store } from '../state';
import type { CacheOptions } from '../types';

/** Returns all that `configure` has been given. */
export function getConfigured(): CacheOptions {
  return featureOf(getShared(), 'configured', () => ({}));
}

/** Returns the options that a store was made with, which outrank those of `configure`. */
export function ownDefaultsOf(store: Store): CacheOptions {
  return featureOf(store, 'ownDefaults', () => ({}));
}
