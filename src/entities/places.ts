// Finds where in a value the records are that the `entities` option names.

import { textOf } from '../data/keys';
import { isPlainObject } from '../data/plain';
import { NOTHING } from '../store/state';
import { isContainer } from './editor';
import { isId, recordOf } from './retention';
import type { Group, Holder, Indexed, Path, RecordState, Records, Stamp } from './state';

/** Data that nests deeper is taken for a cycle. */
const MAX_DEPTH = 200;

/** A subtree of more objects than this, with no record in it, is searched once however many parents it has. */
const MEMO_SIZE = 32;

/** An object that the option has named. */
interface Named {
  record: RecordState;
  isInList: boolean;
  isFound: boolean;
}

/** What a search takes beside the value. */
interface Search {
  /** Objects that came in a field of another record, and when that was written. */
  brought?: ReadonlyMap<object, Stamp>;
  /** Hears of the first mistake. The records that have none are found all the same. */
  onError?: (error: Error) => void;
}

type Complain = (problem: string, cause?: unknown) => void;

/** Returns the index of a value that holds no record. */
export function emptyIndex(value: unknown = NOTHING): Indexed {
  return { value, places: [], byRecord: new Map() };
}

function nameRecords(records: Records, groups: unknown, complain: Complain): Map<object, Named> {
  const named = new Map<object, Named>();
  const isGroup = (group: Partial<Group> | undefined): boolean => !group || !!group.kind?.idOf;
  if (!Array.isArray(groups) || !groups.every(isGroup)) {
    complain('must return an array such as [Task.in(value.items)].');
    return named;
  }
  for (const { kind, records: given } of groups.filter(Boolean) as Group[]) {
    const isInList = Array.isArray(given);
    for (const copy of isInList ? (given as unknown[]) : [given]) {
      if (copy === null || copy === undefined) continue;
      if (!isPlainObject(copy)) {
        complain(`names a "${kind.name}" that is not a plain object.`);
        continue;
      }
      const id = kind.idOf(copy);
      if (isId(id)) {
        const wasInList = !!named.get(copy)?.isInList;
        const record = recordOf(records, kind, id);
        named.set(copy, { record, isInList: isInList || wasInList, isFound: false });
      } else {
        complain(
          `names a "${kind.name}" with no id. Give each a string or a number as its id, or pass the option "id" to entity().`,
        );
      }
    }
  }
  return named;
}

function findPlaces(value: unknown, named: Map<object, Named>, { brought }: Search): Indexed {
  const indexed = emptyIndex(value);
  const { places, byRecord } = indexed;
  const withoutRecords = new Set<object>();
  let visits = 0;
  let outerRecords = 0;

  function visit(node: unknown, path: Path, slot: string, depth: number, at?: Stamp): void {
    if (!isContainer(node) || withoutRecords.has(node)) return;
    if (depth > MAX_DEPTH) throw new RangeError('The value contains itself.');
    const visitsBefore = visits++;
    const placesBefore = places.length;
    const broughtAt = brought?.get(node) ?? at;
    const found = named.get(node);
    if (found) {
      const { record } = found;
      const isListed = found.isInList && typeof path?.name === 'number';
      const place = { path, record, slot, isListed, isNested: outerRecords++ > 0, broughtAt };
      found.isFound = true;
      places.push(place);
      if (!byRecord.get(record)?.push(place)) byRecord.set(record, [place]);
    }
    const isList = Array.isArray(node);
    for (const name of isList ? node.keys() : Object.keys(node)) {
      const child = node[name];
      if (typeof child !== 'object') continue;
      visit(child, { parent: path, name }, isList ? slot : `${slot}.${name}`, depth + 1, broughtAt);
    }
    if (found) outerRecords--;
    if (places.length === placesBefore && visits - visitsBefore > MEMO_SIZE) {
      withoutRecords.add(node);
    }
  }

  if (named.size) visit(value, undefined, '', 0);
  return indexed;
}

/** Indexes a value by a holder's `entities` option. It never throws. */
export function indexValue(
  records: Records,
  { entry, entities }: Holder,
  value: unknown,
  search: Search = {},
): Indexed {
  if (value === NOTHING) return emptyIndex();
  let { onError } = search;
  const complain: Complain = (problem, cause) => {
    const subject = entry.key ? textOf(entry.key) : 'a private call';
    onError?.(new Error(`Option "entities" of ${subject} ${problem}`, cause ? { cause } : {}));
    onError = undefined;
  };

  try {
    const named = nameRecords(records, entities(value), complain);
    const indexed = findPlaces(value, named, search);
    for (const { record, isFound } of named.values()) {
      if (isFound) continue;
      complain(
        `names "${record.kind.name}" ${record.id}, which the value does not hold. Pass the value's own objects, not copies, from inside arrays and plain objects.`,
      );
    }
    return indexed;
  } catch (error) {
    complain(`failed: ${error instanceof Error ? error.message : String(error)}`, error);
    return emptyIndex(value);
  }
}
