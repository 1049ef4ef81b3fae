import { keyId, type EntryInfo, type KeyParts, type RestoredValue } from '../core';
import { reportOnce } from './failures';
import { describeRecord, valueOf, type StoredRecord } from './record';
import type { Persister } from './state';

/** Returns the id that a key's record has in the storage. */
export function idOf({ prefix }: Persister, key: KeyParts): string {
  return prefix + keyId(key);
}

/** Describes the store's entry for a key, if it has one with a value. */
export function findLive({ cache }: Persister, key: KeyParts): EntryInfo | undefined {
  return cache.entries({ key, exact: true }).find((info) => info.hasValue);
}

/** Whether `include` matches. A predicate that throws is reported, and counts as no match. */
export function isIncluded(persister: Persister, info: EntryInfo): boolean {
  try {
    return persister.include.matches(info);
  } catch (error) {
    reportOnce(persister, 'include', error, info.key);
    return false;
  }
}

/** Whether a record is past `maxAge`. */
export function isExpired({ maxAge }: Persister, record: StoredRecord): boolean {
  return Date.now() - record.updatedAt >= maxAge;
}

/** Has the next batch bring an id's text in line with its record, or with its having none. */
export function enqueue(persister: Persister, id: string): void {
  persister.queued.add(id);
  persister.schedule();
}

/** Takes an entry's state as its record. Serializing waits for the batch. */
export function keepEntry(persister: Persister, id: string, info: EntryInfo): void {
  if (persister.reserved.has(id)) return;
  const { key, value, updatedAt, isInvalidated, tags } = info;
  persister.failed.delete(id);
  persister.records.delete(id);
  persister.records.set(id, { key, value, updatedAt, isInvalidated, tags });
  enqueue(persister, id);
}

/** Marks a record, so that its value is still shown but its next reader reloads it. */
export function invalidateRecord(persister: Persister, id: string): void {
  const record = persister.records.get(id);
  if (!record || record.isInvalidated) return;
  record.isInvalidated = true;
  persister.revoked.add(id);
  enqueue(persister, id);
}

/** Deletes a record. */
export function dropRecord(persister: Persister, id: string): void {
  persister.records.delete(id);
  persister.revoked.add(id);
  enqueue(persister, id);
}

/** Drops records until those left are within the limits. The most recently written stay. */
export function prune(persister: Persister, sizeOf: (id: string) => number): void {
  const { records, failed, saved, maxRecords, maxSize } = persister;
  let size = 0;
  for (const id of records.keys()) size += sizeOf(id);
  // A record that the storage has refused must not push out one that it holds.
  const refused = [...failed].filter((id) => !saved.has(id));
  for (const id of [...refused, ...records.keys()]) {
    const record = records.get(id);
    if (!record) continue;
    if (records.size <= maxRecords && size <= maxSize && !isExpired(persister, record)) continue;
    size -= sizeOf(id);
    dropRecord(persister, id);
  }
}

/** Returns what the store needs to restore a record. */
export function toRestored(record: StoredRecord, value: unknown): RestoredValue {
  const { key, updatedAt, tags, isInvalidated } = record;
  return { key, value, updatedAt, tags, isInvalidated };
}

/** Returns the stored value for a key that is not in memory, if there is one to use. */
export function recall(persister: Persister, key: KeyParts): RestoredValue | undefined {
  const record = persister.include.mayReach(key) && persister.records.get(idOf(persister, key));
  if (!record || isExpired(persister, record)) return;
  // Not `isIncluded`, whose report would call listeners during a render.
  return persister.include.matches(describeRecord(record))
    ? toRestored(record, valueOf(record))
    : undefined;
}
