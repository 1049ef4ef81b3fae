import { storeOf, type Cache } from '../cache/cache';
import { flush, report } from '../store/events';
import type { Store } from '../store/state';
import {
  closeDelivery,
  dropValue,
  expectValue,
  openDelivery,
  receiveValue,
  type Delivery,
} from './delivery';
import { checkEntry, checkSnapshot, type PendingEntry, type Snapshot } from './format';
import { openJournal, openNavigationJournal, openPageJournal } from './journal';
import { snapshotsOf } from './state';

/** How many snapshots a store remembers having applied. */
const MAX_REMEMBERED = 10_000;

/** How a snapshot comes to be applied: by `hydrate`, by a render of the server's page, or by a later one. */
export type Occasion = 'call' | 'page' | 'navigation';

const JOURNALS = { call: openJournal, page: openPageJournal, navigation: openNavigationJournal };

async function awaitEntry(delivery: Delivery, { key, promise }: PendingEntry): Promise<void> {
  // The promise rejects only if its connection is lost, and then the reader's own load takes over.
  let entry = await Promise.resolve(promise).catch(() => null);
  try {
    if (entry !== null) checkEntry(entry, 'a promised entry');
  } catch (error) {
    report(delivery.store, error, key);
    entry = null;
  }
  if (entry) receiveValue(delivery, { ...entry, key });
  else dropValue(delivery, key);
  flush(delivery.store);
}

/** Applies a snapshot that the store has not seen before. The caller flushes. */
export function applySnapshot(store: Store, snapshot: Snapshot, occasion: Occasion): void {
  // Ages are relative, so a second time its values would pass for newer than all done since the first.
  const { applied } = snapshotsOf(store);
  if (applied.has(snapshot?.id)) return;
  checkSnapshot(snapshot);
  applied.add(snapshot.id);
  if (applied.size > MAX_REMEMBERED) applied.delete(applied.values().next().value!);

  const { entries, pending = [] } = snapshot;
  const journal = JOURNALS[occasion](store);
  const isServed = occasion === 'page' || (occasion === 'call' && !store.isForRequest);
  const delivery = openDelivery(store, journal, isServed);
  for (const entry of entries) receiveValue(delivery, entry);
  if (!pending.length) return closeDelivery(delivery);

  // Neither side can know whether the other has the value yet, so `useCacheState` shows none on both.
  for (const { key } of pending) expectValue(delivery, key, true);
  void Promise.all(pending.map((entry) => awaitEntry(delivery, entry))).then(() =>
    closeDelivery(delivery),
  );
}

/**
 * Writes a snapshot's values into a store, with their ages and tags, except over newer ones. Reads of
 * its pending entries wait for them. A snapshot that the store has had before is ignored, and a
 * damaged one throws and changes nothing.
 *
 * @example
 * hydrate(cache, parseSnapshot(document.getElementById('cache')!.textContent));
 */
export function hydrate(cache: Cache, snapshot: Snapshot): void {
  const store = storeOf(cache);
  applySnapshot(store, snapshot, 'call');
  flush(store);
}
