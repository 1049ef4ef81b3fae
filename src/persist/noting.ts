// A command reaches unread records only through a scan, which a page that is left does not live to
// see. A note in the storage hands it on to the next restore.
import type { FilterFields } from '../core';
import { createNoteId, encodeNote } from './note';
import { toLine } from './record';
import type { Persister, Rule } from './state';
import { deleteNotes, send, track } from './writing';

/** Past this many, a note's commands give way to an invalidation of everything. */
const MAX_COMMANDS = 100;

/** Keeps a command for the next note. Until the restore has ended, that is written right after this task. */
export function noteCommand(
  persister: Persister,
  type: Rule['type'],
  madeAt: number,
  { predicate, ...filter }: FilterFields,
): void {
  try {
    toLine(filter);
  } catch {
    // No key that it matches can have been stored either.
    return;
  }
  if (type === 'clear') persister.unsettled = [];
  const { unsettled } = persister;
  // A predicate cannot be stored. What it may have spared is reloaded rather than deleted.
  if (unsettled.push([predicate ? 'invalidate' : type, madeAt, filter]) > MAX_COMMANDS) {
    const removals = unsettled.filter(([type]) => type !== 'invalidate');
    persister.unsettled = [...removals.slice(0, MAX_COMMANDS / 2), ['invalidate', Date.now(), {}]];
  }
  // Not left until the page hides, which is too late for a storage that encrypts.
  if (!persister.isRestored && !persister.isNoteDue) setTimeout(() => writeNote(persister));
  persister.isNoteDue = true;
}

/** Stores the commands that have yet to take full effect, in place of this page's earlier notes. */
export function writeNote(persister: Persister): void {
  const { notes } = persister;
  if (!persister.isNoteDue || !persister.unsettled.length) return;
  persister.isNoteDue = false;
  const earlier = [...notes.keys()].filter((id) => notes.get(id) === 'own');
  const id = createNoteId(persister.prefix);
  notes.set(id, 'own');
  const written = send(persister, id, encodeNote(persister.unsettled)).then((isStored) => {
    if (isStored) return deleteNotes(persister, earlier);
    notes.delete(id);
    persister.isNoteDue = true;
  });
  track(persister, written);
}
