import type {
  EntryOptions,
  Filter,
  FilterFields,
  KeyParts,
  Meta,
  Predicate,
  TypedKey,
  UntypedKey,
} from '../store/types';
import type { DraftEntity } from './record-changes';

/** Records a mutation's optimistic changes. Updaters run again when the value beneath changes, so keep them pure. */
export interface Draft {
  /** Changes one entry, which need not exist yet. An updater that returns `undefined` changes nothing. */
  set<Value>(key: TypedKey<Value>, update: NoInfer<DraftUpdate<Value>>): void;
  set<Value = unknown>(key: UntypedKey, update: DraftUpdate<Value>): void;
  /** Changes every entry that matches and has a value. */
  update<Value>(key: TypedKey<Value>, updater: NoInfer<(old: Value, key: KeyParts) => Value>): void;
  update<Value = unknown>(
    filter: UntypedKey | Predicate | FilterFields,
    updater: (old: Value, key: KeyParts) => NoInfer<Value>,
  ): void;
  /** Changes fields of a record in every entry that holds it. Those entries are not reloaded. */
  patch<Item, Id>(
    entity: DraftEntity<Item, Id>,
    id: NoInfer<Id>,
    fields: NoInfer<Partial<Item>>,
  ): void;
  /** Takes a record out of every list that holds it. Those lists are not reloaded. */
  remove<Item, Id>(entity: DraftEntity<Item, Id>, id: NoInfer<Id>): void;
}

/** An optimistic value, or a function that makes it from the value beneath. */
export type DraftUpdate<Value> = Value | ((old: Value | undefined) => Value | undefined);

/** What a mutation does to the store, and who hears how it went. */
export interface MutationOptions<Args extends readonly unknown[], Result> {
  /** Filters to invalidate on success. */
  invalidates?: readonly Filter[] | ((result: Result, ...args: Args) => readonly Filter[]);
  /** Shows changes at once. A failure takes back these changes and no others. */
  optimistic?: (draft: Draft, ...args: Args) => void;
  /** Runs on success, before the reloads, even if the component has unmounted. */
  onSuccess?: (result: Result, ...args: Args) => void;
  /** Runs on failure, after the rollback, even if the component has unmounted. */
  onError?: (error: unknown, ...args: Args) => void;
  /** Runs after `onSuccess` or `onError`. */
  onSettled?: (...args: Args) => void;
  /** Mutations that share a name are sent one at a time, in order. */
  queue?: string;
  /** How many times to try a failed request again, or whether to after failure `attempt` (from 1). Default: 0. */
  retry?: EntryOptions['retry'];
  /** Milliseconds before a retry. Default: 1 s doubling to 30 s, with jitter. */
  retryDelay?: EntryOptions['retryDelay'];
  /** Anything of yours, such as a message for a toast. The store's `onError` gets it with a failure. */
  meta?: Meta;
}

/** What a mutation's function knows about its run. */
export interface MutationContext {
  /** Unique to the run, and the same on every attempt and after a reload: send it as an idempotency key. */
  readonly id: string;
  /** Counts from 1, anew in each page. */
  readonly attempt: number;
  /** Aborts when the run is discarded, as by `cache.clear()`. */
  readonly signal: AbortSignal;
}

/** A run that the server has yet to accept. */
export interface PendingMutation<Args extends readonly unknown[] = readonly unknown[]> {
  /** The `id` of its `mutationContext()`. */
  readonly id: string;
  /** The name given to `mutation`. Undefined for a plain function. */
  readonly name: string | undefined;
  readonly args: Args;
  /** `'queued'` while it waits for its turn or a retry. Only an outbox keeps a `'failed'` run. */
  readonly status: 'queued' | 'sending' | 'failed';
  /** What its last attempt failed with. */
  readonly error: unknown;
}
