import { cached, CacheProvider, createCache, useCache, useCacheState } from 'react-keyed-cache';
import {
  keyOf,
  loadItem,
  loadWrongCount,
  loadWrongItem,
  type CreateSubject,
  type Item,
} from '../subject';

const getCount = cached<[ids: number[]], Promise<number>>('count', loadWrongCount);

export const createSubject: CreateSubject = (setup) => {
  const cache = createCache({ ttl: setup.ttl, maxEntries: setup.isCapped ? undefined : Infinity });
  const useValue = (id: number): Item => useCache(keyOf(setup, id), () => loadWrongItem(id))[0];
  const useStateValue = (id: number): Item =>
    useCacheState(keyOf(setup, id), () => loadWrongItem(id)).value!;
  return {
    wrap: (children) => <CacheProvider cache={cache}>{children}</CacheProvider>,
    useItem: setup.neverSuspends ? useStateValue : useValue,
    useLoadedItem: (id) => useCache(keyOf(setup, id), () => loadItem(id))[0],
    useComputed: (id) => useCache(() => id * 2, [id])[0],
    useCount: (ids) => useCache(getCount, [ids])[0],
    writeCount: (ids) => cache.set(getCount.key(ids), ids.length),
    write(count, version) {
      for (let id = 0; id < count; id++) cache.set(keyOf(setup, id), { id, version });
    },
    invalidateGroup: (group) => cache.invalidate(['item', group]),
    countInvalidated: () => cache.entries().filter((entry) => entry.isInvalidated).length,
    reload: (value) => cache.fetch('large', async () => value, { ttl: 0 }) as never,
    dispose: cache.clear,
  };
};
