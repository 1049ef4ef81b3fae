import {
  notifyManager,
  QueryClient,
  QueryClientProvider,
  useQuery,
  useSuspenseQuery,
} from '@tanstack/react-query';
import { keyOf, loadItem, loadWrongCount, loadWrongItem, type CreateSubject } from '../subject';

// Its default is a timer, whose wait is no work of the library's.
notifyManager.setScheduler(queueMicrotask);

export const createSubject: CreateSubject = (setup) => {
  // No timers for collection, and no comparing of small values that always differ.
  const queries = { staleTime: setup.ttl ?? Infinity, gcTime: Infinity, structuralSharing: false };
  const client = new QueryClient({ defaultOptions: { queries } });
  return {
    wrap: (children) => <QueryClientProvider client={client}>{children}</QueryClientProvider>,
    useItem: (id) =>
      useQuery({ queryKey: keyOf(setup, id), queryFn: () => loadWrongItem(id) }).data!,
    useLoadedItem: (id) =>
      useSuspenseQuery({ queryKey: keyOf(setup, id), queryFn: () => loadItem(id) }).data,
    useCount: (ids) => useQuery({ queryKey: ['count', ids], queryFn: loadWrongCount }).data!,
    writeCount: (ids) => client.setQueryData(['count', ids], ids.length),
    write(count, version) {
      notifyManager.batch(() => {
        for (let id = 0; id < count; id++) client.setQueryData(keyOf(setup, id), { id, version });
      });
    },
    invalidateGroup: (group) =>
      client.invalidateQueries({ queryKey: ['item', group], refetchType: 'none' }),
    countInvalidated: () =>
      client.getQueryCache().findAll({ predicate: ({ state }) => state.isInvalidated }).length,
    async reload(value) {
      const queryKey = ['large'];
      await client.fetchQuery({
        queryKey,
        queryFn: async () => value,
        staleTime: 0,
        structuralSharing: true,
      });
      return client.getQueryData(queryKey)!;
    },
    dispose: () => client.clear(),
  };
};
