import { getConfigured } from '../store/options/configured';
import { withOptions } from '../store/options/options';
import { getModuleStore } from '../store/store';
import type { CacheOptions } from '../store/types';
import { updateListening } from '../store/watching';

/**
 * Sets the app's defaults, for reads that begin afterwards. It takes the options of `createCache` and
 * lays them over those of the module-level store. On a server they are the defaults of each request's
 * store. Call it once, at the top of a module that loads before the app renders.
 *
 * @example
 * configure({ retry: 2, onError: (error) => toast(String(error)) });
 */
export function configure(defaults: CacheOptions): void {
  const given = withOptions<CacheOptions>({}, defaults);
  const store = getModuleStore();
  Object.assign(getConfigured(), given);
  store.defaults = { ...store.defaults, ...given };
  if (given.environment) updateListening(store);
}
