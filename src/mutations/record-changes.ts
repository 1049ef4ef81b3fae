// How a draft changes a record. The entity does the work, so mutations hold none of that code.

import type { Store } from '../store/state';

/** Names the method by which a draft asks an entity for a change. */
export const CHANGE_RECORD: unique symbol = Symbol.for('react-keyed-cache.changeRecord');

/** An optimistic change to a record. The caller flushes, and only the first call that ends it counts. */
export interface RecordChange {
  /** Makes the change part of the confirmed values. */
  accept(): void;
  /** Takes the change back, leaving the others as they are. */
  remove(): void;
  /** Takes the change back and reloads the record's holders, since it may or may not have been made. */
  reload(): void;
}

/** Shows a change to a record at once: these fields, or its removal if they are `null`. */
export type ChangeRecord = (store: Store, id: unknown, fields: unknown) => RecordChange;

/** What a draft knows of an entity. */
export interface DraftEntity<Item, Id> {
  /** For the library's own use. Its type only carries `Item` and `Id`. */
  readonly [CHANGE_RECORD]: (store: never, id: Id, fields: Item) => [Item, Id];
}

/** Asks an entity for a change. */
export function changeRecord(
  store: Store,
  entity: unknown,
  id: unknown,
  fields: unknown,
): RecordChange {
  const change = (entity as { [CHANGE_RECORD]?: ChangeRecord } | undefined)?.[CHANGE_RECORD];
  if (change) return change(store, id, fields);
  throw new TypeError(
    'Expected an entity' +
      (process.env.NODE_ENV !== 'production'
        ? ', as in draft.patch(Task, id, fields). To change an entry by its key, use draft.set.'
        : ''),
  );
}
