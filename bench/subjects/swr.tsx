import useSWR, { SWRConfig, unstable_serialize, type SWRConfiguration } from 'swr';
import { initCache } from 'swr/_internal';
import { keyOf, loadItem, loadWrongCount, loadWrongItem, type CreateSubject } from '../subject';

export const createSubject: CreateSubject = (setup) => {
  const store = new Map();
  // `initCache` gives the `mutate` of a store that no component has mounted yet.
  const [, mutate, , release] = initCache(store)!;
  const config: SWRConfiguration = {
    provider: () => store,
    revalidateIfStale: false,
    revalidateOnFocus: false,
    revalidateOnReconnect: false,
    refreshInterval: setup.ttl,
    // Its default hashes both values at each write.
    compare: Object.is,
  };
  // SWR marks no entry as invalidated, but `mutate` returns one result for each that it matched.
  let invalidated = 0;
  return {
    wrap: (children) => <SWRConfig value={config}>{children}</SWRConfig>,
    useItem: (id) => useSWR(keyOf(setup, id), () => loadWrongItem(id)).data!,
    useLoadedItem: (id) => useSWR(keyOf(setup, id), () => loadItem(id), { suspense: true }).data,
    useCount: (ids) => useSWR(['count', ids], loadWrongCount).data!,
    writeCount: (ids) => void mutate(['count', ids], ids.length, { revalidate: false }),
    write(count, version) {
      for (let id = 0; id < count; id++) {
        const key = keyOf(setup, id);
        void mutate(key, { id, version }, { revalidate: false });
        // A filter is given the key that a hook left in the entry. `mutate` leaves none.
        if (setup.isFiltered) store.get(unstable_serialize(key))._k = key;
      }
    },
    async invalidateGroup(group) {
      const matches = await mutate(
        (key) => Array.isArray(key) && key[0] === 'item' && key[1] === group,
      );
      invalidated += matches.length;
    },
    countInvalidated: () => invalidated,
    dispose: () => release?.(),
  };
};
