import { useMemo } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { soon } from '../core/deferred';
import { matchesEntry, parseFilter } from '../core/filters';
import type { Plugin, Store } from '../core/state';
import type { Filter } from '../core/types';
import { required, useStoreInScope } from './context';

/** Reports a microtask late, since a render can start a load and must not update another component. */
function subscriberTo(store: Store): (onChange: () => void) => () => void {
  return (onChange) => {
    let isQueued = false;
    const plugin: Plugin = {
      onLoadingChange() {
        if (isQueued) return;
        isQueued = true;
        soon(() => {
          isQueued = false;
          if (store.plugins.has(plugin)) onChange();
        });
      },
    };
    store.plugins.add(plugin);
    onChange();
    return () => void store.plugins.delete(plugin);
  };
}

const none = (): number => 0;

/**
 * Returns how many loads are in flight: all of them, or those that `filter` matches.
 *
 * @example
 * const isBusy = useLoadingCount() > 0;
 */
export function useLoadingCount(filter?: Filter): number {
  const store = required(useStoreInScope());
  const subscribe = useMemo(() => subscriberTo(store), [store]);
  const parsed = filter === undefined ? filter : parseFilter(filter);
  const count = (): number =>
    parsed
      ? [...store.loading].filter((entry) => matchesEntry(parsed, entry.list ?? entry)).length
      : store.loading.size;
  return useSyncExternalStore(subscribe, count, none);
}
