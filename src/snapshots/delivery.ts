import { restoreValue } from '../cache/restore';
import { defer, type Deferred } from '../data/deferred';
import { keyId, textOf } from '../data/keys';
import { share } from '../data/sharing';
import { findServed, servedOf } from '../requests/served';
import { ensureEntry, findEntry, infoOf, isWatched } from '../store/entry';
import { report, safely } from '../store/events';
import { matchesEntry, matchesKey, parseFilter } from '../store/filters';
import { invalidateEntry } from '../store/invalidation';
import { requestLoad } from '../store/loads';
import { review } from '../store/retention';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import type { Command, EntryInfo, KeyParts } from '../store/types';
import { reserve } from '../suspense/reservations';
import type { SnapshotEntry } from './format';
import { snapshotsOf, type Journal } from './state';

/** A value that is on its way. */
interface Expected {
  /** Its entry when it was announced, which may have left the store since. */
  entry: Entry;
  /** Holds back loads of the key. Absent once they have reason to go ahead. */
  gate: Deferred<void> | undefined;
  /** Holds back hydration, which needs the server's value whatever else has happened. */
  arrival: Deferred<void>;
  suspend?: Suspend;
}

/** Stands in for `Served.getValue` until the value is known. */
type Suspend = (() => never) & { isWaiting: true };

/** The values of one snapshot or one stream, which may reach a store over time. */
export interface Delivery extends Plugin {
  store: Store;
  /** What the store has done since the values set out. */
  journal: Journal;
  /** The server's HTML shows these values, so hydration must. */
  isServed: boolean;
  expected: Map<string, Expected>;
}

function hasServed(entry: Entry): boolean {
  const getValue = findServed(entry)?.getValue;
  return !!getValue && !(getValue as Suspend).isWaiting;
}

function openGate(expected: Expected): void {
  expected.gate?.resolve();
  expected.gate = undefined;
}

function openMatchingGates({ store, expected }: Delivery, { filter = [] }: Command): void {
  const parsed = parseFilter(filter);
  for (const each of expected.values()) {
    if (matchesEntry(parsed, findEntry(store, each.entry.key!) ?? each.entry)) openGate(each);
  }
}

/** Begins a delivery. It follows the store until `closeDelivery`. */
export function openDelivery(store: Store, journal: Journal, isServed: boolean): Delivery {
  const delivery: Delivery = {
    store,
    journal,
    isServed,
    expected: new Map(),
    gate: ({ key }) => key && delivery.expected.get(textOf(key))?.gate?.promise,
    onCommand: (command) => openMatchingGates(delivery, command),
  };
  store.plugins.add(delivery);
  return delivery;
}

/** Has loads of a key, and hydration, wait for a value that is on its way. */
export function expectValue(delivery: Delivery, key: KeyParts, wasLoading?: boolean): void {
  const { store, isServed } = delivery;
  const entry = ensureEntry(store, key);
  let expected = delivery.expected.get(keyId(key));
  if (!expected) {
    // A load that has begun may be the very one that is promised, and must not wait for itself.
    const hasBegun = entry.load?.attempt ?? entry.load?.failedAttempts;
    expected = { entry, gate: hasBegun ? undefined : defer(), arrival: defer() };
    delivery.expected.set(keyId(key), expected);
  }

  const isKnown = store.isForRequest ? entry.value !== NOTHING : hasServed(entry);
  if (!isServed || isKnown) return review(entry);
  if (store.isForRequest && !entry.keepCount && !entry.load) servedOf(entry).isCarried = true;
  if (wasLoading) servedOf(entry).wasLoading = true;
  reserve(entry);
  if (store.isForRequest) return;
  const { promise } = expected.arrival;
  const suspend = (): never => {
    throw promise;
  };
  servedOf(entry).getValue = expected.suspend = Object.assign(suspend, {
    isWaiting: true as const,
  });
}

function stopExpecting({ store, expected: all }: Delivery, key: KeyParts): void {
  const expected = all.size > 0 && all.get(keyId(key));
  if (!expected) return;
  all.delete(keyId(key));
  const entry = findEntry(store, key);
  const served = entry && findServed(entry);
  if (served && served.getValue === expected.suspend) served.getValue = undefined;
  openGate(expected);
  expected.arrival.resolve();
}

/** Gives up on a value: whoever waited for it loads it instead. */
export function dropValue(delivery: Delivery, key: KeyParts): void {
  const entry = findEntry(delivery.store, key);
  if (entry) servedOf(entry).isCarried = false;
  stopExpecting(delivery, key);
}

/** Lists the changes in a journal that would have reached this value, had it been there. */
function changesTo(entry: Entry, journal: Journal, received: SnapshotEntry): Journal['changes'] {
  const { value, tags = [] } = received;
  const getInfo = (): EntryInfo => ({
    ...infoOf(entry),
    status: 'success',
    hasValue: true,
    value,
    tags,
  });
  return journal.changes.filter(({ filter }) =>
    safely(() => matchesKey(filter, entry.key!, getInfo)),
  );
}

/** Where nothing shows which of two values is newer, the browser's stays and a load decides. */
function settleByLoading(entry: Entry, value: unknown): void {
  if (share(entry.value, value) === entry.value) return;
  const { changedAt } = snapshotsOf(entry.store);
  if (!changedAt.has(entry)) changedAt.set(entry, entry.updatedAt);
  invalidateEntry(entry, 'hydrate');
  if (isWatched(entry)) requestLoad(entry, 'hydrate');
}

/** Takes in a value, unless the store has written or removed it since it set out. The caller flushes. */
export function receiveValue(delivery: Delivery, received: SnapshotEntry): void {
  const { store, journal, isServed } = delivery;
  const entry = ensureEntry(store, received.key);
  const wasUntouched = !entry.keepCount && !entry.load && entry.value === NOTHING;
  if (isServed && !store.isForRequest && !hasServed(entry)) {
    const served = 'rendered' in received ? received.rendered : received.value;
    servedOf(entry).getValue = () => served;
    if (received.wasLoading) servedOf(entry).wasLoading = true;
  }

  const changes = changesTo(entry, journal, received);
  const { changedAt, prerendered } = snapshotsOf(store);
  // `age` stopped when the page was made, which for a static one was long ago.
  const { loadedAt = Infinity } = received;
  const age = Math.max(received.age, store.now() - loadedAt);
  const hasValue = entry.value !== NOTHING;
  const isOlder = hasValue && entry.updatedAt >= journal.since;
  // The date comes from another clock, so it can raise a doubt and cannot settle one.
  const isInDoubt =
    hasValue &&
    !isOlder &&
    ((changedAt.get(entry) ?? entry.updatedAt) >= journal.earliest ||
      (age > received.age && entry.updatedAt >= loadedAt));
  const isOvertaken = isOlder || isInDoubt || changes.some(({ isRemoval }) => isRemoval);
  // The reservation has the value count as fresh for its first mount, and keeps it until then.
  if (isServed || isInDoubt || !isOvertaken) reserve(entry);
  try {
    const isInvalidated = received.isInvalidated || changes.length > 0;
    if (isInDoubt) settleByLoading(entry, received.value);
    if (isOvertaken) review(entry);
    else if (restoreValue(store, { ...received, age, isInvalidated }, 'hydrate')) {
      changedAt.set(entry, changes.at(-1)?.madeAt ?? -Infinity);
    }
    if (loadedAt < journal.earliest) prerendered.add(entry);
    if (isServed && store.isForRequest && wasUntouched) servedOf(entry).isCarried = true;
  } catch (error) {
    report(store, error, entry.key);
  }
  stopExpecting(delivery, received.key);
}

/** Gives up on all the values that have not come. */
export function dropExpected(delivery: Delivery): void {
  for (const { entry } of delivery.expected.values()) dropValue(delivery, entry.key!);
}

/** Ends a delivery, giving up on all that has not come. */
export function closeDelivery(delivery: Delivery): void {
  const { store, journal } = delivery;
  dropExpected(delivery);
  store.plugins.delete(delivery);
  store.plugins.delete(journal);
}
