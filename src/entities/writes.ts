// Decides, field by field, which of the things said about a record is the newest.

import { share } from '../data/sharing';
import type { Fields, RecordState, Stamp, Write } from './state';

/** Whether two field values have the same content. */
export function isEqual(left: unknown, right: unknown): boolean {
  return Object.is(share(left, right), left);
}

function beats(write: Write, other: Write, removedAt: Stamp, winsTies: boolean): boolean {
  const { version } = write;
  // A record that is made again after its removal counts its versions afresh.
  const isAcrossRemoval = removedAt > 0 && write.at > removedAt !== other.at > removedAt;
  if (version !== undefined && !isAcrossRemoval) {
    // A lagging replica answers a later request with an older version.
    const floor = other.version ?? other.builtOn;
    if (floor !== undefined && version < floor) return false;
    if (other.version !== undefined && version > other.version) return true;
  }
  return winsTies ? write.at >= other.at : write.at > other.at;
}

/** Returns the newest write that has a field. */
export function newestFor({ writes }: RecordState, name: string): Write | undefined {
  return writes.find(({ fields }) => Object.hasOwn(fields, name));
}

/** Files a write among a record's others. Returns the names of the fields that it changes. */
export function addWrite(
  record: RecordState,
  fields: Fields,
  at: Stamp,
  type: Write['type'],
  winsTies: boolean = true,
): string[] {
  const { writes, kind } = record;
  const write: Write = { fields, at, type, version: kind.versionOf(fields) };
  if (!writes.length && !record.holders.size) {
    record.writes = [write];
    return [];
  }
  if (write.version === undefined) write.builtOn = writes[0]?.version ?? writes[0]?.builtOn;

  const names = Object.keys(fields);
  const before = names.map((name) => newestFor(record, name));
  const position = writes.findIndex((other) => beats(write, other, record.removedAt, winsTies));
  writes.splice(position < 0 ? writes.length : position, 0, write);
  record.writes = writes.filter((each) =>
    Object.keys(each.fields).some((name) => newestFor(record, name) === each),
  );
  return names.filter((name, index) => {
    const old = before[index];
    return newestFor(record, name) === write && !(old && isEqual(old.fields[name], fields[name]));
  });
}

/** Lists a copy's fields, and those that patches have added since its request began. */
export function namesFor({ writes }: RecordState, copy: Fields, at: Stamp): string[] {
  if (writes[0]?.fields === copy) return [];
  const patches = writes.filter((write) => write.type === 'patch' && write.at > at);
  return [copy, ...patches.map(({ fields }) => fields)].flatMap(Object.keys);
}

/** Whether a copy contradicts what this page learned between two times. */
export function contradicts(record: RecordState, copy: Fields, from: Stamp, to: Stamp): boolean {
  const isBetween = (at: Stamp): boolean => at > from && at <= to;
  if (isBetween(record.removedAt)) return true;
  const version = record.kind.versionOf(copy);
  return Object.keys(copy).some((name) => {
    const write = newestFor(record, name);
    if (!write || write.type === 'snapshot' || !isBetween(write.at)) return false;
    const isDecided =
      version !== undefined && write.version !== undefined && version !== write.version;
    return !isDecided && !isEqual(write.fields[name], copy[name]);
  });
}
