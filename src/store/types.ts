import type { Key, KeyParts } from '../data/key-types';

export type { Key, KeyParts };

declare const valueType: unique symbol;

/** A key that carries the type of its value, as the `.key()` of a `cached` function returns. */
export type TypedKey<Value> = KeyParts & { readonly [valueType]: (value: Value) => Value };

/** A key that says nothing about its value. */
export type UntypedKey = string | (KeyParts & { readonly [valueType]?: never });

/** Chooses entries by key and state. */
export type Predicate = (key: KeyParts, info: EntryInfo) => boolean;

/** A filter whose fields must all hold. */
export interface FilterFields {
  /** Matches this key and everything under it. */
  key?: Key;
  /** Matches `key` itself and nothing under it. */
  exact?: boolean;
  /** Matches entries that carry this tag. */
  tag?: string;
  /** Matches entries for which it returns true. */
  predicate?: Predicate;
}

/** Chooses entries: a key with everything under it, a predicate, or several conditions at once. */
export type Filter = Key | Predicate | FilterFields;

/** A call that acts on whatever matches a filter, whether or not the store holds any of it. */
export interface Command {
  readonly type: 'invalidate' | 'remove' | 'cancel' | 'clear';
  /** Undefined means everything. */
  readonly filter: Filter | undefined;
  readonly cause: Cause;
}

/** What a load knows about itself. */
export interface LoadContext {
  /** The entry's key; empty for the private form of a hook. */
  readonly key: KeyParts;
  /** Aborts once the answer is no longer wanted. */
  readonly signal: AbortSignal;
}

/** Produces the value for a key, at once or as a promise. */
export type Loader<Result> = (context: LoadContext) => Result;

/** An occasion on which a watched, stale value reloads by itself. */
export type ReloadTrigger = 'expiry' | 'mount' | 'focus' | 'reconnect';

/**
 * What a read or a mutation passes on to the store's `onError`. Give its fields types by merging
 * this interface.
 *
 * @example
 * declare module 'react-keyed-cache' {
 *   interface Meta { errorMessage?: string }
 * }
 */
export interface Meta {
  readonly [name: string]: unknown;
}

declare const recordGroup: unique symbol;

/** Some records inside a value, as an entity's `in` names them. */
export interface RecordGroup {
  readonly [recordGroup]: true;
}

/** How an entry is loaded and how long it is kept. */
export interface EntryOptions<Value = unknown> {
  /** Milliseconds that a value is fresh, from when it arrived. Default: `Infinity`. */
  ttl?: number;
  /** When a watched, stale value reloads by itself. Default: all four triggers. */
  reloadOn?: readonly ReloadTrigger[];
  /** Milliseconds past `ttl` that a new reader may still see the old value. Default: `Infinity`. */
  staleFor?: number;
  /** Milliseconds that an unwatched entry is kept. Default: 5 minutes. */
  gcTime?: number;
  /** How many times to try a failed load again, or whether to after failure `attempt` (from 1). Default: 0. */
  retry?: number | false | ((attempt: number, error: unknown) => boolean);
  /** Milliseconds before a retry. Default: 1 s doubling to 30 s, with jitter. */
  retryDelay?: number | ((attempt: number, error: unknown) => number);
  /** Labels for `{ tag }` filters, fixed or derived from the value. */
  tags?: readonly string[] | ((value: Value) => readonly string[]);
  /** Names the records in the value, as in `(tasks) => [Task.in(tasks)]`, so that it follows their changes. */
  entities?: (value: Value) => ReadonlyArray<RecordGroup | false | null | undefined>;
  /** Whether a failed reload keeps the last good value. Default: yes, unless it followed an invalidation while online. */
  keepOnError?: boolean;
  /**
   * Milliseconds between reloads while the entry is watched and the page is visible, whatever `ttl`
   * and `reloadOn` say. A function gets the value, and returns `false` to stop. Default: `false`.
   */
  poll?: number | false | ((value: Value) => number | false);
  /** Anything of yours, such as a message for a toast. The store's `onError` gets it with a failure. */
  meta?: Meta;
}

/** The options of a hook. */
export interface ReadOptions<Value = unknown, Selected = Value> extends EntryOptions<Value> {
  /** Derives a slice of the value. The component re-renders only when the slice changes. */
  select?: (value: Value) => Selected;
  /** Seeds an absent entry, which then counts as just loaded. */
  initialValue?: NoInfer<Value>;
  /** Shown in place of suspending while the first load runs. It is never stored. */
  placeholder?: NoInfer<Value> | (() => NoInfer<Value> | undefined);
}

/** The source of focus and online state. Replace it where there is no DOM, as in React Native. */
export interface Environment {
  /** Whether the user can see the app. Expiry pauses while this is false. */
  isVisible(): boolean;
  /** Whether the network can be reached. Expiry pauses while this is false. */
  isOnline(): boolean;
  /** Reports each return of focus or of the network, until the returned function is called. */
  subscribe(listener: (trigger: 'focus' | 'reconnect') => void): () => void;
}

/** The options of a store: defaults for its entries, and its own settings. */
export interface CacheOptions extends EntryOptions {
  /** Cap on unwatched entries; the least recently used go first. Default: 10,000. */
  maxEntries?: number;
  /** Hears every failure. `key` is undefined when the failure belongs to no key. */
  onError?: (error: unknown, key: KeyParts | undefined, meta?: Meta) => void;
  /** The source of focus and online state. Default: the browser's. */
  environment?: Environment;
}

/** The state of one entry at the moment it was asked for. */
export interface EntryInfo {
  readonly key: KeyParts;
  /** `'error'` if the last load failed, else `'success'` if there is a value, else whether one is loading. */
  readonly status: 'idle' | 'loading' | 'success' | 'error';
  /** Tells a value of `undefined` from no value. */
  readonly hasValue: boolean;
  /** The confirmed value, without optimistic changes. */
  readonly value: unknown;
  /** What the last load failed with. */
  readonly error: unknown;
  /** When the value arrived, in milliseconds since 1970; 0 without a value. */
  readonly updatedAt: number;
  /** When the value's `ttl` runs out; `Infinity` if never. */
  readonly expiresAt: number;
  /** Whether the value was invalidated and has not been replaced since. */
  readonly isInvalidated: boolean;
  /** Whether a load or a reload is in flight. */
  readonly isLoading: boolean;
  /** Whether readers see optimistic changes on top of `value`. */
  readonly isOptimistic: boolean;
  /** How many mounted hooks and `watch` calls follow the entry. */
  readonly readers: number;
  readonly tags: readonly string[];
  /** The keys that a `derived` entry follows. Other entries have no such field. */
  readonly inputs?: readonly KeyParts[];
  /** The records in its value, once it has been read with the `entities` option. */
  readonly records?: ReadonlyArray<{ readonly entity: string; readonly id: string | number }>;
}

/** Why something happened to an entry. */
export type Cause =
  | ReloadTrigger
  | 'read'
  | 'fetch'
  | 'prefetch'
  | 'set'
  | 'initialValue'
  | 'invalidate'
  | 'remove'
  | 'cancel'
  | 'clear'
  | 'page'
  | 'input'
  | 'stream'
  | 'mutation'
  | 'rollback'
  | 'record'
  | 'hydrate'
  | 'restore'
  | 'gcTime'
  | 'maxEntries'
  | 'unmount';

/** Something that happened in a store. */
export interface CacheEvent {
  readonly type:
    | 'hit'
    | 'miss'
    | 'load'
    | 'success'
    | 'error'
    | 'set'
    | 'invalidate'
    | 'remove'
    | 'evict'
    | 'clear';
  /** Undefined for `clear` and for the private form of a hook. */
  readonly key: KeyParts | undefined;
  readonly cause: Cause;
  /** What the load failed with, on an `error` event. */
  readonly error?: unknown;
}

/** The number of entries now, and counts since the store was made or cleared. */
export interface CacheStats {
  entries: number;
  hits: number;
  misses: number;
  loads: number;
  errors: number;
  invalidations: number;
  evictions: number;
}
