// The changes that an app makes to a record. The caller flushes.

import { announce } from '../store/history';
import { reloadWatched } from '../store/invalidation';
import type { Entry } from '../store/state';
import type { Cause } from '../store/types';
import { reviewRecord, sweep } from './retention';
import type { Update } from './revision';
import { finishUpdate, invalidateHolders, startUpdate } from './spreading';
import { nextStamp, type Fields, type RecordState, type Records, type Stamp } from './state';
import { addWrite } from './writes';

/**
 * Dates a change, and invalidates by the record's tag what the index cannot reach: stored values,
 * other tabs, and restored entries that no reader has brought the option for.
 */
export function announceChange(
  update: Update,
  record: RecordState,
  cause: Cause = 'record',
): Stamp {
  const { records } = update;
  const { store } = records;
  const { tag } = record;
  record.changedAt = nextStamp(records);
  reviewRecord(records, record);
  // First, so that a holder which is patched afterwards is stored as fresh.
  announce(store, { type: 'invalidate', filter: { tag }, cause });
  for (const entry of store.tagged.get(tag) ?? []) {
    if (!records.holders.has(entry)) update.stale.add(entry);
  }
  return record.changedAt;
}

/** Writes fields to a record's copies. */
export function commitWrite(
  records: Records,
  record: RecordState,
  fields: Fields,
  type: 'copy' | 'patch',
): void {
  const update = startUpdate(records);
  addWrite(record, fields, announceChange(update, record), type);
  update.changes.set(record, { names: new Set(Object.keys(fields)), isPatch: type === 'patch' });
  finishUpdate(update);
}

/** Takes a record out of lists, and invalidates its other holders. */
export function commitRemoval(records: Records, record: RecordState): void {
  const update = startUpdate(records);
  record.removedAt = announceChange(update, record);
  update.changes.set(record, { names: new Set(), isRemoval: true });
  finishUpdate(update);
}

/** Invalidates a record's holders, and resolves when the watched ones have reloaded. */
export function invalidateRecord(records: Records, record: RecordState): Promise<void> {
  const update = startUpdate(records);
  record.invalidatedAt = announceChange(update, record);
  const entries: Entry[] = [...update.stale, ...[...record.holders].map(({ entry }) => entry)];
  invalidateHolders(entries);
  sweep(records);
  return reloadWatched(records.store, entries);
}
