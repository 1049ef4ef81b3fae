import { storeOrCurrent, type Cache } from '../cache/cache';
import { isPlainObject } from '../data/plain';
import { CHANGE_RECORD, type ChangeRecord } from '../mutations/record-changes';
import { flush } from '../store/events';
import { getShared } from '../store/shared';
import type { Store } from '../store/state';
import { commitRemoval, commitWrite, invalidateRecord } from './changes';
import { followEntry, recordsOf } from './following';
import { addRecordLayer } from './layers';
import { isId, recordOf, TAG_PREFIX } from './retention';
import type { Fields, Group, Kind, RecordState, Records, Version } from './state';
import type { DefaultId, Entity, EntityOptions, RecordId } from './types';

type Getter = (record: Fields) => unknown;
type CallOptions = { cache?: Cache } | undefined;

function getterFor(option: string, given: unknown): Getter {
  if (typeof given === 'function') return given as Getter;
  if (typeof given === 'string') return (record) => record[given];
  throw new TypeError(`Invalid option "${option}": it must be the name of a field, or a function.`);
}

function readVersion(getVersion: Getter, fields: Fields): Version | undefined {
  try {
    const version = getVersion(fields)?.valueOf();
    const isVersion = ['number', 'bigint', 'string'].includes(typeof version);
    return isVersion && !Number.isNaN(version) ? (version as Version) : undefined;
  } catch {
    // A patch or a short copy may lack what the function reads.
    return undefined;
  }
}

function createKind(name: unknown, options: unknown): Kind {
  if (typeof name !== 'string' || !name || !isPlainObject(options)) {
    throw new TypeError("entity() takes a name and options, as in entity('task', { id: 'slug' }).");
  }
  const { id = 'id', version, ...others } = options;
  const [unknownName] = Object.keys(others);
  if (unknownName) {
    throw new TypeError(`Unknown option "${unknownName}": entity() takes "id" and "version".`);
  }
  const getVersion = version === undefined ? undefined : getterFor('version', version);
  return {
    name,
    tagPrefix: `${TAG_PREFIX}${encodeURIComponent(name)}:`,
    idOf: getterFor('id', id),
    versionOf: (fields) => getVersion && readVersion(getVersion, fields),
  };
}

function storeFor(options: CallOptions): Store {
  // A cache in place of `{ cache }` would change the module-level store without a word.
  if (options === undefined || (isPlainObject(options) && !('fetch' in options))) {
    return storeOrCurrent(options?.cache);
  }
  throw new TypeError('The last argument must be { cache }, or left out.');
}

/**
 * Defines a kind of record, so that a change to one shows in every entry that holds it. A read says
 * where its records are with the `entities` option.
 *
 * @example
 * const Task = entity<Task>('task');
 * const getTasks = cached('tasks', api.tasks, { entities: (tasks) => [Task.in(tasks)] });
 * Task.patch(7, { done: true });
 */
export function entity<Item extends object, Id extends RecordId = DefaultId<Item>>(
  name: string,
  options: EntityOptions<Item, Id> = {},
): Entity<Item, Id> {
  const kind = createKind(name, options);
  const idField = typeof options.id === 'function' ? undefined : (options.id ?? 'id');
  getShared().onAdopt.add(followEntry);

  function find(store: Store, id: unknown): [Records, RecordState] {
    if (!isId(id)) {
      throw new TypeError(`The id of a "${name}" must be a string or a number, not ${typeof id}.`);
    }
    const records = recordsOf(store);
    return [records, recordOf(records, kind, id)];
  }

  /** Checks fields and returns a copy, since the caller may go on to change them. */
  function copyFields(fields: unknown, id?: unknown): Fields {
    if (!isPlainObject(fields)) {
      throw new TypeError(`The fields of a "${name}" must be a plain object.`);
    }
    if (isId(id) && idField && idField in fields && String(fields[idField]) !== String(id)) {
      throw new TypeError(
        `A patch cannot change the id of "${name}" ${id}. Replace the record with update().`,
      );
    }
    return { ...fields };
  }

  function write(store: Store, id: unknown, fields: Fields, type: 'copy' | 'patch'): void {
    commitWrite(...find(store, id), fields, type);
    flush(store);
  }

  const changeRecord: ChangeRecord = (store, id, fields) => {
    const checked = fields === null ? null : copyFields(fields, id);
    return addRecordLayer(...find(store, id), checked);
  };

  return {
    [CHANGE_RECORD]: changeRecord,
    in: (records: unknown): Group => ({ kind, records }),
    patch(id: unknown, fields: unknown, call: CallOptions): void {
      write(storeFor(call), id, copyFields(fields, id), 'patch');
    },
    put(record: unknown, call: CallOptions): void {
      const fields = copyFields(record);
      write(storeFor(call), kind.idOf(fields), fields, 'copy');
    },
    remove(id: unknown, call: CallOptions): void {
      const store = storeFor(call);
      commitRemoval(...find(store, id));
      flush(store);
    },
    invalidate: (id: unknown, call: CallOptions): Promise<void> =>
      invalidateRecord(...find(storeFor(call), id)),
  } as unknown as Entity<Item, Id>;
}
