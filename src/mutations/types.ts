import type {
  Filter,
  FilterFields,
  KeyParts,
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
  /** Mutations that share a name are sent one at a time, in order. */
  queue?: string;
}
