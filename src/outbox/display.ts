// Keeps the optimistic changes of an outbox's runs on screen, in the runs' order. Callers flush.

import { textOf } from '../data/keys';
import { layEdit, rollBack, type Changes, type Edit } from '../mutations/draft';
import { removeLayers, setPhase } from '../mutations/layers';
import { setStatus } from '../mutations/registry';
import { noChanges, type Run } from '../mutations/run';
import { showChanges } from '../mutations/sending';
import { explain } from '../storage/reporter';
import { findEntry } from '../store/entry';
import { callLater, safely } from '../store/events';
import { matchesEntry } from '../store/filters';
import { invalidateEntry, reloadWatched } from '../store/invalidation';
import { NOTHING, type Entry, type Plugin } from '../store/state';
import { markStale, show } from '../store/values';
import type { Box, Item } from './state';

const phaseOf = ({ status }: Item): Changes['phase'] =>
  status === 'sending' ? 'pending' : 'waiting';

/** Gives an item a status. Only while it is being sent do its changes hold loads back. */
export function mark(item: Item, status: Item['status'], error?: unknown): void {
  const { changes } = Object.assign(item, { status, error }).run;
  changes.phase = phaseOf(item);
  for (const layer of changes.layers) setPhase(layer, changes.phase);
  setStatus(item.run, status, error);
}

/** Runs an item's `optimistic`. If that or an updater throws, the changes go and the write stays. */
export function showItem(box: Box, item: Item, onThrow?: (error: unknown) => boolean): void {
  const { run } = item;
  const changes = noChanges(phaseOf(item), (error) => {
    if (onThrow?.(error)) return;
    changes.edits = [];
    callLater(box.store, () => {
      rollBack([changes]);
      const message = `The changes of a queued "${item.record.name}" cannot be shown. It will still be sent.`;
      box.reporter.once(`changes ${run.id}`, explain(message, error));
    });
  });
  run.changes = changes;
  showChanges(run);
  // A reader would take the optimistic value for a loaded one, and never make the first load.
  for (const { entry } of changes.layers) {
    if (entry.value === NOTHING && entry.shown !== NOTHING) markStale(entry, 'mutation');
  }
}

/** Shows the items from a place in the order onward anew, since one has joined beneath the others. */
export function showFrom(box: Box, index: number): void {
  const items = box.ordered.slice(index);
  rollBack(items.map(({ run }) => run.changes));
  for (const item of items) {
    if (item.status !== 'failed') showItem(box, item);
    // Listing it anew moves it to the end of the pending list.
    setStatus(item.run);
    setStatus(item.run, item.status, item.error);
  }
}

/** Whether an entry is the one under its key, unlike a private call or the request for one more page. */
function isKeyed(entry: Entry): boolean {
  return !!entry.key && findEntry(entry.store, entry.key) === entry;
}

function reaches({ target }: Edit, entry: Entry): boolean {
  if (!('store' in target)) return !!safely(() => matchesEntry(target, entry));
  // The entry that `draft.set` found may have been removed, and made again.
  return target === entry || (!target.node && textOf(target.key) === textOf(entry.key));
}

/** Lays all the edits that reach an entry over it, in place of those that it has. */
function showOn(box: Box, entry: Entry): void {
  const reaching = box.ordered
    .filter(({ status }) => status !== 'failed')
    .flatMap(({ run: { changes } }) => {
      const edits = changes.edits.filter((edit) => reaches(edit, entry));
      return edits.length ? [{ changes, edits }] : [];
    });
  if (!reaching.length) return;
  // First, since an entry that shows nothing would be dropped as its layers go.
  show(entry);
  const old = reaching.flatMap(({ changes }) => changes.layers);
  removeLayers(old.filter((layer) => layer.entry === entry));
  for (const { changes, edits } of reaching) {
    changes.layers = changes.layers.filter((layer) => layer.entry !== entry);
    for (const edit of edits) layEdit(changes, edit, entry);
  }
}

/**
 * Restarts the first loads that a run's edits would have reached, as the run succeeds. Those entries
 * have no layer to make them reload, and the server may have read them before the write.
 */
export function restartFirstLoads({ store, changes }: Run): void {
  const missed = [...store.inFlight].filter(
    (entry) =>
      entry.value === NOTHING &&
      !entry.overlay &&
      isKeyed(entry) &&
      changes.edits.some((edit) => reaches(edit, entry)),
  );
  for (const entry of missed) invalidateEntry(entry, 'mutation');
  if (missed.length) callLater(store, () => void reloadWatched(store, missed));
}

/** Returns the hooks by which an entry that arrives after a run gets that run's changes too. */
export function followArrivals(box: Box): Plugin {
  const arrived = new WeakSet<Entry>();
  return {
    onReset: (entry) => void arrived.delete(entry),
    onWrite(entry, cause) {
      if (arrived.has(entry) || !isKeyed(entry)) return;
      arrived.add(entry);
      showOn(box, entry);
      // A restored value gets its tags just after it is written.
      if (cause !== 'restore' && cause !== 'hydrate') return;
      callLater(box.store, () => entry.node && entry.tags && showOn(box, entry));
    },
  };
}
