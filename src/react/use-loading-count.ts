import { useMemo } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { noop, soon } from '../data/deferred';
import { findEntry } from '../store/entry';
import { matchesEntry, parseFilter } from '../store/filters';
import type { ParsedFilter, Plugin, Store } from '../store/state';
import type { Filter } from '../store/types';
import { useStoreInScope } from './context';

/** Reports a microtask late, since a render can start a load and must not update another component. */
function subscriberTo(store: Store | undefined): (onChange: () => void) => () => void {
  return (onChange) => {
    if (!store) return noop;
    let isQueued = false;
    const report = (): void => {
      if (isQueued) return;
      isQueued = true;
      soon(() => {
        isQueued = false;
        if (store.plugins.has(plugin)) onChange();
      });
    };
    const plugin: Plugin = { onLoadStart: report, onLoadEnd: report };
    store.plugins.add(plugin);
    onChange();
    return () => void store.plugins.delete(plugin);
  };
}

function countLoads(store: Store, filter: ParsedFilter | undefined): number {
  if (!filter) return store.inFlight.size;
  // The request for one more page has its list's key, and matches by the list's tags and value.
  return [...store.inFlight].filter(
    (entry) => entry.key && matchesEntry(filter, findEntry(store, entry.key) ?? entry),
  ).length;
}

const none = (): number => 0;

/**
 * Returns how many loads are in flight: all of them, or those that `filter` matches.
 *
 * @example
 * const isBusy = useLoadingCount() > 0;
 */
export function useLoadingCount(filter?: Filter): number {
  const store = useStoreInScope();
  const subscribe = useMemo(() => subscriberTo(store), [store]);
  const parsed = filter === undefined ? filter : parseFilter(filter);
  return useSyncExternalStore(subscribe, () => (store ? countLoads(store, parsed) : 0), none);
}
