import { useCallback, useMemo, useSyncExternalStore } from 'react';
import type { CreateSubject, Item } from '../subject';

/** The least that any external store costs: values in an array, and no keys, loads or lifetimes. */
export const createSubject: CreateSubject = () => {
  const items: Item[] = [];
  const listeners: Array<Set<() => void> | undefined> = [];
  return {
    wrap: (children) => children,
    useItem(id) {
      const subscribe = useCallback(
        (listener: () => void) => {
          (listeners[id] ??= new Set()).add(listener);
          return () => listeners[id]?.delete(listener);
        },
        [id],
      );
      return useSyncExternalStore(subscribe, () => items[id]!);
    },
    useComputed: (id) => useMemo(() => id * 2, [id]),
    write(count, version) {
      for (let id = 0; id < count; id++) {
        items[id] = { id, version };
        listeners[id]?.forEach((listener) => listener());
      }
    },
    dispose() {},
  };
};
