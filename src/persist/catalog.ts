import { keyId, type EntryInfo, type KeyParts, type RestoredValue } from '../core';
import { reportOnce } from './failures';
import { describeRecord, valueOf, type StoredRecord } from './record';
import type { Persister } from './state';

/** Returns the id that a key's record has in the storage. */
export function idOf({ prefix }: Persister, key: KeyParts): string {
  return prefix + keyId(key);
}

/** Describes the store's entry for a key, if it has one with a value. */
export function findLive({ attachment }: Persister, key: KeyParts): EntryInfo | undefined {
  return attachment.entries({ key, exact: true }).find((info) => info.hasValue);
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

/**
 * Drops the expired records, and then the least recently written until the rest are within the
 * limits. A record whose size is `undefined` neither counts nor makes room. Returns the ids dropped.
 */
export function prune(persister: Persister, sizeOf: (id: string) => number | undefined): string[] {
  const { records, maxRecords, maxSize } = persister;
  const dropped: string[] = [];
  let count = 0;
  let total = 0;
  for (const [id, record] of [...records].reverse()) {
    const size = sizeOf(id);
    if (
      isExpired(persister, record) ||
      (size !== undefined && (++count > maxRecords || (total += size) > maxSize))
    ) {
      dropRecord(persister, id);
      dropped.push(id);
    }
  }
  return dropped;
}

/** Holds the limits among the records that the storage has taken, so that no failed write costs one. */
export function pruneSaved(persister: Persister): string[] {
  return prune(persister, (id) => persister.saved.get(id)?.length);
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
