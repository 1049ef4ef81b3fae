// Links records to the entries that hold them, and forgets a record once nothing can need it.

import { addTags, dropTags } from '../store/tags';
import type { Holder, Indexed, Kind, RecordState, Records } from './state';

/** The start of every tag that this feature gives. */
export const TAG_PREFIX = 'entity:';

/** How many changed records that nothing holds are remembered, for values that are restored later. */
const MAX_REMEMBERED = 1000;

/** Whether a value can be a record's id. */
export function isId(id: unknown): id is string | number {
  return typeof id === 'string' || Number.isFinite(id);
}

/** Returns a record's state. A new one lasts until the next `sweep`, unless something takes it up. */
export function recordOf(records: Records, kind: Kind, id: string | number): RecordState {
  const tag = kind.tagPrefix + id;
  let record = records.byTag.get(tag);
  if (!record) {
    const holders = new Set<Holder>();
    record = { kind, id, tag, holders, writes: [], changedAt: 0, removedAt: 0, invalidatedAt: 0 };
    records.byTag.set(tag, record);
    records.unheld.loaded.set(record, records.lastStamp);
  }
  // A hot reload defines the entity again.
  record.kind = kind;
  return record;
}

/** Files a record by whether anything holds it. Call it after that may have changed. */
export function reviewRecord(records: Records, record: RecordState): void {
  const { changed, loaded } = records.unheld;
  changed.delete(record);
  loaded.delete(record);
  if (record.holders.size || records.layers.has(record)) return;
  (record.changedAt ? changed : loaded).set(record, records.lastStamp);
}

/** Forgets the records that nothing holds, except those that a slow response must still yield to. */
export function sweep(records: Records): void {
  const { changed, loaded } = records.unheld;
  if (!loaded.size && changed.size <= MAX_REMEMBERED) return;
  const [oldestRequest = Infinity] = records.requests.values();
  for (const unheld of [loaded, changed]) {
    const spared = unheld === changed ? MAX_REMEMBERED : 0;
    for (const [record, since] of unheld) {
      if (unheld.size <= spared || since >= oldestRequest) break;
      unheld.delete(record);
      records.byTag.delete(record.tag);
      records.forgottenAt = Math.max(records.forgottenAt, record.changedAt);
    }
  }
}

/** Gives an entry the tags of its records, in place of those that it had. */
export function tagRecords({ entry, indexed }: Holder): void {
  const tags = [...(entry.tags ?? [])].filter((tag) => !tag.startsWith(TAG_PREFIX));
  for (const { tag } of indexed.byRecord.keys()) tags.push(tag);
  dropTags(entry);
  addTags(entry, tags);
}

/** Makes an index a holder's own. */
export function setIndex(records: Records, holder: Holder, indexed: Indexed): void {
  const old = holder.indexed.byRecord;
  holder.indexed = indexed;
  if (old === indexed.byRecord) return;
  holder.described = undefined;
  for (const record of indexed.byRecord.keys()) {
    if (old.has(record)) continue;
    record.holders.add(holder);
    reviewRecord(records, record);
  }
  for (const record of old.keys()) {
    if (indexed.byRecord.has(record)) continue;
    record.holders.delete(holder);
    reviewRecord(records, record);
  }
}
