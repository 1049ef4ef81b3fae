import { CacheProvider, createCache, useCache } from 'react-keyed-cache';
import { keyOf, loadItem, loadWrongItem, type CreateSubject } from '../subject';

export const createSubject: CreateSubject = (setup) => {
  const cache = createCache({ ttl: setup.ttl, maxEntries: setup.isCapped ? undefined : Infinity });
  return {
    wrap: (children) => <CacheProvider cache={cache}>{children}</CacheProvider>,
    useItem: (id) => useCache(keyOf(setup, id), () => loadWrongItem(id))[0],
    useLoadedItem: (id) => useCache(keyOf(setup, id), () => loadItem(id))[0],
    useComputed: (id) => useCache(() => id * 2, [id])[0],
    write(count, version) {
      for (let id = 0; id < count; id++) cache.set(keyOf(setup, id), { id, version });
    },
    invalidateGroup: (group) => cache.invalidate(['item', group]),
    reload: (value) => cache.fetch('large', async () => value, { ttl: 0 }) as never,
    dispose: cache.clear,
  };
};
