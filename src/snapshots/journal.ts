import { parseFilter } from '../store/filters';
import type { Store } from '../store/state';
import type { Command } from '../store/types';
import { snapshotsOf, type Journal } from './state';

/** Past this many, a journal says of its older half only that everything has changed. */
const MAX_CHANGES = 100;

/** Nothing tells when a router asked for a page. This is how long before its arrival that may be. */
const MAX_NAVIGATION = 30_000;

function note(store: Store, { changes }: Journal, command: Pick<Command, 'type' | 'filter'>): void {
  const { type, filter = [] } = command;
  if (type === 'cancel') return;
  changes.push({
    isRemoval: type !== 'invalidate',
    filter: parseFilter(filter),
    madeAt: store.now(),
  });
  if (changes.length <= MAX_CHANGES) return;
  const older = changes.splice(0, MAX_CHANGES / 2);
  const isRemoval = older.some((each) => each.isRemoval);
  changes.unshift({ isRemoval, filter: { key: [] }, madeAt: older.at(-1)!.madeAt });
}

/** Notes a store's invalidations and removals, until the journal is taken out of its plugins. */
export function openJournal(store: Store, since: number = store.now()): Journal {
  const journal: Journal = {
    since,
    earliest: since,
    changes: [],
    onCommand: (command) => note(store, journal, command),
  };
  store.plugins.add(journal);
  return journal;
}

/** Opens a journal for the values of a later page, which the browser's recent work may have overtaken. */
export function openNavigationJournal(store: Store): Journal {
  const journal = openJournal(store);
  journal.earliest -= MAX_NAVIGATION;
  journal.changes =
    snapshotsOf(store).pageJournal?.changes.filter(({ madeAt }) => madeAt >= journal.earliest) ??
    [];
  return journal;
}

/** Opens a journal for values that came with the page: all that the browser has done is newer. */
export function openPageJournal(store: Store): Journal {
  const journal = openJournal(store, store.now() - performance.now());
  const { pageJournal } = snapshotsOf(store);
  if (pageJournal) journal.changes = [...pageJournal.changes];
  else
    for (const { filter } of store.history.invalidate)
      note(store, journal, { type: 'invalidate', filter });
  return journal;
}

/** Starts the record that parts of the page which hydrate late will consult. */
export function startPage(store: Store): void {
  const snapshots = snapshotsOf(store);
  store.plugins.delete(snapshots.pageJournal!);
  snapshots.pageJournal = undefined;
  snapshots.pageJournal = openPageJournal(store);
}

/**
 * Starts a page whose values come as a stream, and so are older than any removal made so far. A
 * snapshot gets no such treatment, since `clear()` is also the reset between tests.
 */
export function startStreamedPage(store: Store): void {
  startPage(store);
  for (const { filter } of store.history.remove)
    note(store, snapshotsOf(store).pageJournal!, { type: 'remove', filter });
}
