// Takes in a value that an entry has been given: its records are news, or have been overtaken.

import { report } from '../store/events';
import type { Entry } from '../store/state';
import type { Cause } from '../store/types';
import { announceChange } from './changes';
import { readPath } from './editor';
import { indexValue } from './places';
import { copiesIn, earlierCopy, keepReferences } from './references';
import { noteChange, Revision } from './revision';
import { finishUpdate, spread, startUpdate, storeRevised } from './spreading';
import {
  nextStamp,
  type Arrival,
  type Fields,
  type Holder,
  type Indexed,
  type Place,
  type Records,
  type Stamp,
} from './state';
import { addWrite, contradicts, isEqual } from './writes';

/** A snapshot does not say when it was made. This is how long before its arrival that may be. */
const MAX_SNAPSHOT_DELAY = 30_000;

function exactly(at: Stamp, isEdit?: boolean): Arrival {
  return { at, earliest: at, type: 'copy', isEdit };
}

/** Says how new the value is that an entry has just been given. */
export function arrivalOf(records: Records, entry: Entry, cause: Cause): Arrival {
  if (records.answering === entry) {
    const isStreamed = (entry.load!.source.options as { live?: boolean }).live;
    // A new connection starts afresh.
    delete records.holders.get(entry)?.streamed;
    return { ...exactly(records.requests.get(entry) ?? 0), isStreamed };
  }
  const now = nextStamp(records);
  if (cause === 'page') return exactly(records.holders.get(entry)?.pageBegunAt ?? now, true);
  if (cause === 'set') return exactly(now, true);
  if (cause === 'stream') return { ...exactly(now), isStreamed: true };
  // An `initialValue` or a stale value counts as the oldest, so it never overwrites other copies.
  if (cause === 'initialValue' || entry.invalidatedBy) return exactly(0);
  return arrivalFromElsewhere(Math.min(entry.updatedAt, now), cause === 'hydrate');
}

/** Says how new a value is that was loaded elsewhere or earlier. */
export function arrivalFromElsewhere(at: Stamp, mayBeSnapshot: boolean): Arrival {
  return mayBeSnapshot ? { at, earliest: at - MAX_SNAPSHOT_DELAY, type: 'snapshot' } : exactly(at);
}

/**
 * Dates the copies that only repeat an earlier value, and so must not undo what has happened since.
 * `cache.update` runs all its updaters before its first write, and a live stream's `reduce` builds on
 * its own last result, which no patch has reached.
 */
function findRepeats(holder: Holder, next: Indexed, cause: Cause): Map<Place, Stamp> {
  const { beforeBatch, streamed } = holder;
  const repeats = new Map<Place, Stamp>();
  const copyAt = ({ path }: Place): Fields | undefined => readPath(next.value, path);
  if (cause === 'set' && beforeBatch) {
    const copies = copiesIn(beforeBatch.indexed);
    for (const place of next.places) {
      if (copies.has(copyAt(place))) repeats.set(place, beforeBatch.at);
    }
  } else if (cause === 'stream' && streamed) {
    for (const place of next.places) {
      const isSame = isEqual(earlierCopy(streamed.indexed, place), copyAt(place));
      if (isSame) repeats.set(place, streamed.stamps.get(place.record)!);
    }
  }
  return repeats;
}

/** `{ ...task, title }` is news of the title alone, and must not outrank a response's other fields. */
function changedFields(earlier: Fields | undefined, copy: Fields): Fields {
  if (!earlier) return copy;
  const isChanged = ([name, value]: [string, unknown]): boolean =>
    !Object.hasOwn(earlier, name) || !Object.is(earlier[name], value);
  return Object.fromEntries(Object.entries(copy).filter(isChanged));
}

/** Indexes a holder's value, and lets the newer of each two copies win. The caller shows the entry. */
export function takeIn(records: Records, holder: Holder, arrival: Arrival, cause: Cause): void {
  const { entry, indexed: earlier } = holder;
  const { at, earliest, type, isEdit, isStreamed } = arrival;
  const isSet = isEdit && cause === 'set';
  const update = startUpdate(records, earliest);
  const onError = (error: Error): void => report(entry.store, error, entry.key);
  const indexed = indexValue(records, holder, entry.value, { onError });

  const unchanged = isEdit ? copiesIn(earlier) : undefined;
  const stamps = findRepeats(holder, indexed, cause);
  for (const place of indexed.places) {
    const { record } = place;
    const copy = readPath(indexed.value, place.path)!;
    if (place.isNested) records.dated.add(copy);
    if (unchanged?.has(copy) || stamps.has(place)) continue;
    // Where nothing shows which of two copies is newer, this page's stays and a load decides.
    const isInDoubt = earliest < at && contradicts(record, copy, earliest, at);
    const isForgotten = at > 0 && records.forgottenAt > earliest;
    if (isInDoubt || isForgotten || record.invalidatedAt > earliest) update.stale.add(entry);
    stamps.set(place, isInDoubt ? earliest : at);
    const news = isSet ? changedFields(earlierCopy(earlier, place), copy) : copy;
    noteChange(update, record, addWrite(record, news, stamps.get(place)!, type));
  }

  // A `set` is the app's own write, so stored copies must not pass for fresh.
  if (isSet) for (const record of update.changes.keys()) announceChange(update, record, cause);

  if (isStreamed) {
    const byRecord = new Map([...stamps].map(([{ record }, stamp]) => [record, stamp]));
    holder.streamed = { indexed, stamps: byRecord };
  }

  // This value takes in all of those changes now, and any that nested records bring later.
  const brought = { ...update };
  update.changes = new Map();
  const revision = new Revision(update, holder, indexed);
  for (const place of indexed.places) {
    const change = brought.changes.get(place.record);
    if (stamps.has(place)) revision.catchUp(place, stamps.get(place)!);
    else if (change) revision.follow(place, change);
  }
  const revised = revision.finish();
  const isAsGiven = isSet && !revision.isReshaped;
  storeRevised(records, holder, isAsGiven ? revised : keepReferences(earlier, revised));

  // What came from a storage or another tab is not sent back there.
  const spreadCause = cause === 'restore' && !records.requests.has(entry) ? cause : 'record';
  spread(brought, spreadCause, holder);
  finishUpdate(update, spreadCause);
}
