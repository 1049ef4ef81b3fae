// Joins a store: dates its requests, and follows the entries that are read with `entities`.

import { soon } from '../data/deferred';
import { findEntry } from '../store/entry';
import { flush } from '../store/events';
import { featureOf } from '../store/shared';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import type { Cause, EntryInfo } from '../store/types';
import { show } from '../store/values';
import { arrivalFromElsewhere, arrivalOf, takeIn } from './arrivals';
import { applyLayers } from './layers';
import { emptyIndex } from './places';
import { setIndex, sweep } from './retention';
import { tellOfRevision } from './spreading';
import { nextStamp, type Holder, type Records } from './state';

function noteRequest(records: Records, entry: Entry): void {
  records.answering = undefined;
  records.requests.delete(entry);
  records.requests.set(entry, nextStamp(records));
}

function onWrite(records: Records, entry: Entry, cause: Cause): void {
  const { holders, arrivals, store } = records;
  const holder = holders.get(entry);
  if (holder?.isUpdating) return;
  const arrival = arrivalOf(records, entry, cause);
  records.answering = undefined;
  if (holder) return takeIn(records, holder, arrival, cause);

  if (cause === 'page' && entry.key) {
    // One more page is loaded in an entry of its own, under the key of its list.
    const list = holders.get(findEntry(store, entry.key)!);
    if (list) list.pageBegunAt = arrival.at;
  }
  // An edit may have kept the copies of the value before it.
  const mayKeepCopies = arrival.isEdit && entry.shown !== NOTHING;
  const earliest = mayKeepCopies ? (arrivals.get(entry)?.earliest ?? 0) : arrival.earliest;
  arrivals.set(entry, { ...arrival, earliest, isEdit: false });
}

function release(records: Records, entry: Entry): void {
  const holder = records.holders.get(entry);
  records.arrivals.delete(entry);
  if (!holder) return;
  records.overlaid.delete(holder);
  holder.streamed = holder.beforeBatch = undefined;
  setIndex(records, holder, emptyIndex());
  sweep(records);
}

function describe(holder: Holder): Partial<EntryInfo> {
  holder.described ??= [...holder.indexed.byRecord.keys()].map(({ kind, id }) => ({
    entity: kind.name,
    id,
  }));
  return { records: holder.described };
}

function forgetAll(records: Records): void {
  const { holders, byTag, layers, unheld } = records;
  for (const holder of holders.values()) setIndex(records, holder, emptyIndex());
  for (const each of [byTag, layers, unheld.changed, unheld.loaded]) each.clear();
  records.forgottenAt = 0;
}

function createPlugin(records: Records): Plugin {
  const { holders, overlaid, requests } = records;
  return {
    onLoadStart: (entry) => noteRequest(records, entry),
    // A gate is asked before each attempt, and an answer is as new as the attempt that began it.
    gate(entry) {
      const { failedAttempts, keepsWorkOnRetry } = entry.load!;
      if (!failedAttempts || !keepsWorkOnRetry) noteRequest(records, entry);
      return undefined;
    },
    onAnswer: (entry) => void (records.answering = entry),
    onLoadEnd(entry) {
      records.answering = undefined;
      requests.delete(entry);
      sweep(records);
    },
    onWrite: (entry, cause) => onWrite(records, entry, cause),
    transform(entry, value) {
      const holder = holders.get(entry);
      if (!holder) return value;
      if (entry.overlay) overlaid.add(holder);
      else overlaid.delete(holder);
      return applyLayers(records, holder, value);
    },
    describe: (entry) => (holders.has(entry) ? describe(holders.get(entry)!) : undefined),
    onReset: (entry) => release(records, entry),
    onDrop(entry) {
      release(records, entry);
      holders.delete(entry);
    },
    onClear: () => forgetAll(records),
  };
}

function createRecords(store: Store): Records {
  const records: Records = {
    store,
    lastStamp: 0,
    byTag: new Map(),
    holders: new Map(),
    overlaid: new Set(),
    layers: new Map(),
    dated: new WeakSet(),
    requests: new Map(),
    arrivals: new WeakMap(),
    unheld: { changed: new Map(), loaded: new Map() },
    forgottenAt: 0,
  };
  for (const entry of store.inFlight) noteRequest(records, entry);
  store.plugins.add(createPlugin(records));
  return records;
}

/** Returns what is known about a store's records. */
export function recordsOf(store: Store): Records {
  return featureOf(store, 'entities', createRecords);
}

/** Follows an entry from when a reader brings the option, which may be long after its value came. */
export function followEntry(entry: Entry): void {
  const { store, value, shown } = entry;
  const { entities } = entry.source!.options;
  if (!entities || !entry.node) return;
  const records = recordsOf(store);
  const known = records.holders.get(entry);
  if (known) return void (known.entities = entities);

  const holder: Holder = { entry, entities, indexed: emptyIndex() };
  records.holders.set(entry, holder);
  if (shown === NOTHING) return;
  if (value !== NOTHING) {
    const arrival = entry.invalidatedBy
      ? arrivalFromElsewhere(0, false)
      : (records.arrivals.get(entry) ?? arrivalFromElsewhere(entry.updatedAt, true));
    records.arrivals.delete(entry);
    takeIn(records, holder, arrival, 'record');
  }
  if (!Object.is(value, entry.value)) tellOfRevision(holder, 'record');
  else if (records.layers.size || entry.overlay) show(entry);
  // This may be a render, during which nobody must be told.
  soon(() => flush(store));
}
