export {
  attach,
  createMatcher,
  normalizeFilter,
  type Addon,
  type Attachment,
} from './cache/addons';
export { loadContext } from './store/attempts';
export { cache, createCache, type Cache, type Update } from './cache/cache';
export { cached, type CachedFunction } from './cache/cached';
export { configure } from './cache/configure';
export { cachedPages, type CachedPages, type CachedPagesOptions } from './pages/cached-pages';
export type { PageContext } from './pages/pages';
export { invalidate } from './store/invalidation';
export { keyId } from './data/keys';
export { derived, type Read } from './derived/derived';
export { entity } from './entities/entity';
export type { Entity, EntityOptions } from './entities/types';
export { mutate, type MutateOptions } from './mutations/mutate';
export { mutation, type Mutation } from './mutations/mutation';
export { mutationContext } from './mutations/context';
export { pendingMutations, type PendingMutations } from './mutations/pending';
export type {
  Draft,
  DraftUpdate,
  MutationContext,
  MutationOptions,
  PendingMutation,
} from './mutations/types';
export type { RestoredValue } from './cache/restore';
export { dehydrate, type SnapshotOptions } from './snapshots/dehydrate';
export type { PendingEntry, Snapshot, SnapshotEntry } from './snapshots/format';
export { hydrate } from './snapshots/hydrate';
export { hydrateStream } from './snapshots/stream';
export { parseSnapshot, serializeSnapshot } from './snapshots/text';
export { streamed, type ReducedStreamedOptions, type StreamedOptions } from './streams/streamed';
export type {
  CacheEvent,
  CacheOptions,
  CacheStats,
  Cause,
  Command,
  EntryInfo,
  EntryOptions,
  Environment,
  Filter,
  FilterFields,
  Key,
  KeyParts,
  LoadContext,
  Loader,
  Meta,
  Predicate,
  ReadOptions,
  RecordGroup,
  ReloadTrigger,
  TypedKey,
} from './store/types';
