import type { CacheEvent, EntryInfo, KeyParts } from '../core';
import { dropRecord, findLive, idOf, invalidateRecord, isIncluded, keepEntry } from './catalog';
import { noteCommand } from './noting';
import type { Persister } from './state';

/** Stores an entry's new value. If it cannot, the record of the value before must go. */
export function followValue(persister: Persister, key: KeyParts, info?: EntryInfo): void {
  const id = idOf(persister, key);
  if (!info?.isInvalidated) persister.unconfirmed.delete(id);
  const isKept = info && isIncluded(persister, info);
  // The mutation has marked the old record, which stays until a value comes that holds no guess.
  if (isKept && persister.unconfirmed.has(id)) return;
  if (isKept) keepEntry(persister, id, info);
  else if (persister.records.has(id) || !persister.isRestored) dropRecord(persister, id);

  if (persister.isRestored) return;
  // A storage that is still opening may never get this write, and the old record must not pass for it.
  const madeAt = isKept ? info.updatedAt - 1 : Date.now();
  noteCommand(persister, isKept ? 'invalidate' : 'remove', madeAt, { key, exact: true });
}

/** Brings the records in line with something that happened to an entry. */
export function followEvent(persister: Persister, { type, key, cause }: CacheEvent): void {
  if (!key || !persister.include.mayReach(key)) return;
  const id = idOf(persister, key);
  const record = persister.records.get(id);
  const isLoaded = type === 'success' && cause !== 'page';
  if (isLoaded || type === 'remove' || type === 'evict') persister.unconfirmed.delete(id);

  if (type === 'invalidate') {
    invalidateRecord(persister, id);
    if (
      cause === 'mutation' &&
      persister.attachment.entries({ key, exact: true })[0]?.isOptimistic
    ) {
      persister.unconfirmed.add(id);
    }
  } else if (type === 'remove' && record) dropRecord(persister, id);
  else if (type === 'evict') persister.reported.delete(id);
  else if (type === 'hit' && record) {
    // A reader may bring tags of its own, which must find the record once the entry is evicted.
    const info = findLive(persister, key);
    if (info?.tags.some((tag) => !record.tags.includes(tag))) followValue(persister, key, info);
  } else if (type === 'set' && cause === 'restore') {
    // Either our own record coming back, or a value from another add-on.
    const info = findLive(persister, key);
    if (info && info.updatedAt !== record?.updatedAt) followValue(persister, key, info);
  } else if (isLoaded || (type === 'set' && cause !== 'initialValue')) {
    followValue(persister, key, findLive(persister, key));
  }
}
