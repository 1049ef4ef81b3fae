// Carries the changes of records to the entries that hold them.

import { share } from '../data/sharing';
import { callLater, emit, report, tellPlugins } from '../store/events';
import { invalidateEntry, reloadWatched } from '../store/invalidation';
import type { Entry } from '../store/state';
import { retag } from '../store/tags';
import type { Cause } from '../store/types';
import { acceptedValue, replaceValue, show } from '../store/values';
import { indexValue } from './places';
import { keepReferences } from './references';
import { setIndex, sweep, tagRecords } from './retention';
import { Revision, type Change, type Update } from './revision';
import type { Holder, Indexed, Place, RecordState, Records, Stamp } from './state';

/** Begins the work that follows from one write. */
export function startUpdate(records: Records, startedAt: Stamp = records.lastStamp): Update {
  return { records, changes: new Map(), stale: new Set(), startedAt };
}

/** Makes a revised value a holder's confirmed one, with the tags that go with it. */
export function storeRevised(records: Records, holder: Holder, indexed: Indexed): void {
  const { entry } = holder;
  const { tags } = entry;
  const hasNewIndex = indexed.byRecord !== holder.indexed.byRecord;
  setIndex(records, holder, indexed);
  if (!Object.is(indexed.value, entry.value)) {
    replaceValue(entry, indexed.value);
    try {
      retag(entry, indexed.value);
    } catch (error) {
      report(entry.store, error, entry.key);
    }
  }
  if (hasNewIndex || entry.tags !== tags) tagRecords(holder);
}

/** Tells plugins, readers and listeners that a record has changed a holder's value. */
export function tellOfRevision(holder: Holder, cause: Cause): void {
  const { entry } = holder;
  holder.isUpdating = true;
  tellPlugins(entry, 'onWrite', cause);
  holder.isUpdating = false;
  show(entry);
  emit(entry, 'set', cause);
}

/** Lists the places of some records, a record before those inside it. */
export function placesOf(
  { places, byRecord }: Indexed,
  wanted: ReadonlyMap<RecordState, unknown>,
): Place[] {
  if (wanted.size > 1) return places.filter(({ record }) => wanted.has(record));
  const [only] = wanted.keys();
  return byRecord.get(only!) ?? [];
}

function updateHolder(
  update: Update,
  holder: Holder,
  changes: Map<RecordState, Change>,
  cause: Cause,
): void {
  const { entry } = holder;
  // Changes that the server has accepted hide the value beneath, so this write builds on them.
  const base = acceptedValue(entry);
  const hasAccepted = !Object.is(base, entry.value);
  const start = hasAccepted ? indexValue(update.records, holder, base) : holder.indexed;
  const revision = new Revision(update, holder, start);
  for (const place of placesOf(start, changes)) revision.follow(place, changes.get(place.record)!);
  let next = revision.finish();
  if (revision.isReshaped) next = keepReferences(start, next);
  if (Object.is(next.value, base)) return;

  if (hasAccepted) next.value = entry.overlay!.absorb(next.value);
  // A row that was shown optimistically keeps its reference once it is confirmed.
  else if (entry.shown !== entry.value) next.value = share(entry.shown, next.value);
  if (!holder.beforeBatch) {
    holder.beforeBatch = { indexed: start, at: update.startedAt };
    callLater(entry.store, () => (holder.beforeBatch = undefined));
  }
  storeRevised(update.records, holder, next);
  tellOfRevision(holder, cause);
}

/** Applies the changes that are noted so far to every holder but one that has them already. */
export function spread(update: Update, cause: Cause, except?: Holder): void {
  const { changes, records } = update;
  if (!changes.size) return;
  update.changes = new Map();
  const holders = new Set(records.overlaid);
  for (const record of changes.keys()) for (const holder of record.holders) holders.add(holder);
  for (const holder of holders) {
    if (holder !== except && holder.entry.node) updateHolder(update, holder, changes, cause);
  }
}

/** Marks entries stale because of a record. The caller reloads the watched ones. */
export function invalidateHolders(entries: Iterable<Entry>): void {
  for (const entry of entries) invalidateEntry(entry, 'record');
}

/** Spreads changes until none is left, and has the stale entries reload. The caller flushes. */
export function finishUpdate(update: Update, cause: Cause = 'record'): void {
  const { records, stale } = update;
  while (update.changes.size) spread(update, cause);
  invalidateHolders(stale);
  if (stale.size) callLater(records.store, () => void reloadWatched(records.store, stale));
  sweep(records);
}
