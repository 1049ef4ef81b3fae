// Takes in a value that an entry has been given: its records are news, or have been overtaken.

import { report } from '../store/events';
import type { Entry } from '../store/state';
import type { Cause } from '../store/types';
import { readPath } from './editor';
import { indexValue } from './places';
import { copiesIn, keepReferences } from './references';
import { noteChange, Revision } from './revision';
import { finishUpdate, spread, startUpdate, storeRevised } from './spreading';
import {
  nextStamp,
  type Arrival,
  type Holder,
  type Place,
  type Records,
  type Stamp,
} from './state';
import { addWrite, contradicts } from './writes';

/** A snapshot does not say when it was made. This is how long before its arrival that may be. */
const MAX_SNAPSHOT_DELAY = 30_000;

function exactly(at: Stamp, isEdit?: boolean): Arrival {
  return { at, earliest: at, type: 'copy', isEdit };
}

/** Says how new the value is that an entry has just been given. */
export function arrivalOf(records: Records, entry: Entry, cause: Cause): Arrival {
  if (records.answering === entry) return exactly(records.requests.get(entry) ?? 0);
  const now = nextStamp(records);
  if (cause === 'page') return exactly(records.holders.get(entry)?.pageBegunAt ?? now, true);
  if (cause === 'set') return exactly(now, true);
  // A seed is nobody's answer, and a value that is known to be stale must not spread.
  if (cause === 'initialValue' || entry.invalidatedBy) return exactly(0);
  return arrivalFromElsewhere(Math.min(entry.updatedAt, now), cause === 'hydrate');
}

/** Says how new a value is that was loaded elsewhere or earlier. */
export function arrivalFromElsewhere(at: Stamp, mayBeSnapshot: boolean): Arrival {
  return mayBeSnapshot ? { at, earliest: at - MAX_SNAPSHOT_DELAY, type: 'snapshot' } : exactly(at);
}

/** Indexes a holder's value, and lets the newer of each two copies win. The caller shows the entry. */
export function takeIn(records: Records, holder: Holder, arrival: Arrival, cause: Cause): void {
  const { entry, indexed: earlier } = holder;
  const { at, earliest, type, isEdit } = arrival;
  const update = startUpdate(records);
  const onError = (error: Error): void => report(entry.store, error, entry.key);
  const indexed = indexValue(records, holder, entry.value, { onError });

  const unchanged = isEdit ? copiesIn(earlier) : undefined;
  const news = new Map<Place, Stamp>();
  for (const place of indexed.places) {
    const { record } = place;
    const copy = readPath(indexed.value, place.path)!;
    if (unchanged?.has(copy)) continue;
    // Where nothing shows which of two copies is newer, this page's stays and a load decides.
    const isInDoubt = earliest < at && contradicts(record, copy, earliest, at);
    const isForgotten = at > 0 && records.forgottenAt > earliest;
    if (isInDoubt || isForgotten || record.invalidatedAt > earliest) update.stale.add(entry);
    news.set(place, isInDoubt ? earliest : at);
    noteChange(update, record, addWrite(record, copy, news.get(place)!, type));
  }

  // This value takes in all of those changes now, and any that nested records bring later.
  const brought = { ...update };
  update.changes = new Map();
  const revision = new Revision(update, holder, indexed);
  for (const place of indexed.places) {
    const change = brought.changes.get(place.record);
    if (news.has(place)) revision.catchUp(place, news.get(place)!);
    else if (change) revision.follow(place, change);
  }
  const revised = revision.finish();
  const isAsGiven = cause === 'set' && isEdit && !revision.isReshaped;
  storeRevised(records, holder, isAsGiven ? revised : keepReferences(earlier, revised));

  // What came from a storage or another tab is not sent back there.
  const spreadCause = cause === 'restore' && !records.requests.has(entry) ? cause : 'record';
  spread(brought, spreadCause, holder);
  finishUpdate(update, spreadCause);
}
