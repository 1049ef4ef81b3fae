'use client';

export * from './core';
export { CacheBoundary, type CacheBoundaryProps } from './react/cache-boundary';
export { CacheProvider, type CacheProviderProps } from './react/cache-provider';
export { HydrateCache, type HydrateCacheProps } from './react/hydrate-cache';
export type { Invalidate } from './react/readers/read-types';
export type { CacheState } from './react/readers/state-view';
export { useCache } from './react/use-cache';
export { useCacheAll, type ReadItem, type ReadValues } from './react/use-cache-all';
export { useCacheAllState, type ReadStates } from './react/use-cache-all-state';
export { useCachePages, type PageControls, type PagesOptions } from './react/use-cache-pages';
export {
  useCachePagesState,
  type PagesState,
  type PagesStateOptions,
} from './react/use-cache-pages-state';
export { useCacheState, type StateOptions } from './react/use-cache-state';
export { useCacheStore } from './react/use-cache-store';
export { useLoadingCount } from './react/use-loading-count';
export { useMemoCache, type InvalidateMemo, type Memo } from './react/use-memo-cache';
export { useMutation, type MutationState, type MutationStatus } from './react/use-mutation';
export { usePendingMutations } from './react/use-pending-mutations';
