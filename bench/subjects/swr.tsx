import useSWR, { SWRConfig, type SWRConfiguration } from 'swr';
import { initCache } from 'swr/_internal';
import { keyOf, loadItem, loadWrongItem, type CreateSubject } from '../subject';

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
  return {
    wrap: (children) => <SWRConfig value={config}>{children}</SWRConfig>,
    useItem: (id) => useSWR(keyOf(setup, id), () => loadWrongItem(id)).data!,
    useLoadedItem: (id) => useSWR(keyOf(setup, id), () => loadItem(id), { suspense: true }).data,
    write(count, version) {
      for (let id = 0; id < count; id++) {
        void mutate(keyOf(setup, id), { id, version }, { revalidate: false });
      }
    },
    invalidateGroup: (group) =>
      mutate((key) => Array.isArray(key) && key[0] === 'item' && key[1] === group),
    dispose: () => release?.(),
  };
};
