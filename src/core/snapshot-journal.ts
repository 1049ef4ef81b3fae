import { parseFilter } from './filters';
import type { Command, Journal, Store } from './store-state';

/** Past this many, a journal says only that everything has changed. */
const MAX_CHANGES = 100;

function note(journal: Journal, { type, filter = [] }: Pick<Command, 'type' | 'filter'>): void {
  if (type === 'cancel') return;
  const { changes } = journal;
  if (
    changes.push({ isRemoval: type !== 'invalidate', filter: parseFilter(filter) }) > MAX_CHANGES
  ) {
    journal.changes = [{ isRemoval: changes.some((each) => each.isRemoval), filter: { key: [] } }];
  }
}

/** Notes a store's invalidations and removals, until the journal is taken out of its plugins. */
export function openJournal(store: Store, since: number = store.now()): Journal {
  const journal: Journal = { since, changes: [], onCommand: (command) => note(journal, command) };
  store.plugins.add(journal);
  return journal;
}

/** Opens a journal for values that came with the page: all that the browser has done is newer. */
export function openPageJournal(store: Store): Journal {
  const journal = openJournal(store, store.now() - performance.now());
  if (store.pageJournal) journal.changes = [...store.pageJournal.changes];
  else for (const filter of store.invalidated) note(journal, { type: 'invalidate', filter });
  return journal;
}

/** Starts the record that parts of the page which hydrate late will consult. */
export function startPage(store: Store): void {
  store.plugins.delete(store.pageJournal!);
  store.pageJournal = undefined;
  store.pageJournal = openPageJournal(store);
}

/**
 * Starts a page whose values come as a stream, and so are older than any removal made so far. A
 * snapshot gets no such treatment, since `clear()` is also the reset between tests.
 */
export function startStreamedPage(store: Store): void {
  startPage(store);
  for (const filter of store.removed) note(store.pageJournal!, { type: 'remove', filter });
}
