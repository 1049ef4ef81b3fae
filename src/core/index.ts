export { attach, createMatcher, normalizeFilter, type Addon, type Attachment } from './addons';
export { loadContext } from './attempts';
export { cache, createCache, type Cache, type Update } from './cache';
export { cached, type CachedFunction } from './cached';
export { invalidate } from './invalidation';
export { keyId } from './keys';
export { mutate, type MutateOptions } from './mutate';
export type { Draft, DraftUpdate, MutationOptions } from './mutation-types';
export type { RestoredValue } from './restore';
export { dehydrate } from './snapshot';
export type { PendingEntry, Snapshot, SnapshotEntry } from './snapshot-format';
export { hydrate } from './snapshot-hydrate';
export { hydrateStream } from './snapshot-stream';
export { parseSnapshot, serializeSnapshot } from './snapshot-text';
export type { Command } from './store-state';
export type {
  CacheEvent,
  CacheOptions,
  CacheStats,
  Cause,
  EntryInfo,
  EntryOptions,
  Environment,
  Filter,
  FilterFields,
  Key,
  KeyParts,
  LoadContext,
  Loader,
  Predicate,
  ReadOptions,
  ReloadTrigger,
  TypedKey,
} from './types';
