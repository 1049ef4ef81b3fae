export { attach, createMatcher, keyId, type Addon, type Attachment } from './addons';
export { loadContext } from './attempts';
export { cache, createCache, type Cache, type Update } from './cache';
export { cached, type CachedFunction } from './cached';
export { invalidate } from './invalidation';
export { mutate, type MutateOptions } from './mutate';
export type { Draft, DraftUpdate, MutationOptions } from './mutation-types';
export type { RestoredValue } from './restore';
export type { Command } from './state';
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
