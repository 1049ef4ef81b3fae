// What `react-keyed-cache` is under the `react-server` export condition.

export * from './core.react-server';
// These reach a Server Component as client references.
export {
  CacheBoundary,
  CacheProvider,
  HydrateCache,
  useCache,
  useCacheAll,
  useCacheAllState,
  useCachePages,
  useCachePagesState,
  useCacheState,
  useCacheStore,
  useLoadingCount,
  useMemoCache,
  useMutation,
  usePendingMutations,
} from './index';
