import type { Cache } from '../cache/cache';
import type { DraftEntity } from '../mutations/record-changes';
import type { RecordGroup } from '../store/types';

/** What tells one record from another. `7` and `'7'` are the same id. */
export type RecordId = string | number;

/** What tells a newer copy of a record from an older one. */
export type RecordVersion = number | bigint | string | Date;

/** The type of a record's `id` field, if it has one. */
export type DefaultId<Item> = Item extends { id: infer Id extends RecordId } ? Id : RecordId;

/** The names of the fields that have some type. */
type FieldOf<Item, Type> = {
  [Name in keyof Item]-?: NonNullable<Item[Name]> extends Type ? Name : never;
}[keyof Item] &
  string;

/** How to read the records of an entity. */
export interface EntityOptions<Item, Id extends RecordId = DefaultId<Item>> {
  /** The field that holds a record's id, or a function that returns it. Default: `'id'`. */
  id?: FieldOf<Item, Id> | ((record: Item) => Id);
  /** A field or function whose value grows with each change on the server. The higher one wins. */
  version?: FieldOf<Item, RecordVersion> | ((record: Item) => RecordVersion | undefined);
}

/** A copy of a record that has only some of its fields, as a row of a list often does. */
type ShortCopy<Item> = Partial<Item> & Pick<Item, keyof Item & 'id'>;

/** Rejects a copy with foreign fields, which is how a user in place of a task shows. */
type WithoutForeign<Copy, Item> = Copy & Record<Exclude<keyof Copy, keyof Item>, never>;

type Some<Copy> = Copy | ReadonlyArray<Copy | null | undefined> | null | undefined;

/** Which store a call changes. */
interface InCache {
  /** Default: the module-level store, or on a server the request's. */
  cache?: Cache;
}

/** A kind of record, such as a task. Its methods need no `this`. */
export interface Entity<Item, Id extends RecordId = DefaultId<Item>> extends DraftEntity<Item, Id> {
  /** Names a record inside a value, a list of them or nothing, for the `entities` option. */
  in(records: Some<Item>): RecordGroup;
  in<Copy extends ShortCopy<Item>>(records: Some<WithoutForeign<Copy, Item>>): RecordGroup;
  /** Writes these fields to every copy of a record. */
  patch(id: Id, fields: Partial<Item>, options?: InCache): void;
  /** Updates the fields that each copy has from a record, such as one that the server sent. */
  put(record: Item | ShortCopy<Item>, options?: InCache): void;
  /** Takes a record out of every list, and invalidates the entries that hold it singly. */
  remove(id: Id, options?: InCache): void;
  /** Invalidates every entry that holds a record. Resolves when the watched ones have reloaded. */
  invalidate(id: Id, options?: InCache): Promise<void>;
}
