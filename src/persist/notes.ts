// A page may be gone before its commands have reached every record, or before its writes have
// landed. It leaves a note of them in the storage, which the next page's restore carries out.
import { encodeNote, type DatedCommand } from './note-format';
import type { Persister } from './persister';
import { markInvalidated } from './record-format';
import { save } from './write';

/** Whether the storage holds a text that a failed write should have replaced, marked or deleted. */
function isLeftBehind({ catalog, texts }: Persister, id: string): boolean {
  const old = texts.known.get(id);
  return !!old && (!!catalog.unsaved.get(id)?.isRevoked || markInvalidated(old) !== old);
}

/** Whether a change may still be missing from the storage in a way that the next page would see. */
function isAtRisk(persister: Persister, id: string): boolean {
  const isFailed = persister.catalog.unsaved.get(id)?.status === 'failed';
  return !isFailed || !persister.isRestored || isLeftBehind(persister, id);
}

/** Returns what the next page would have to do if this one were gone now. */
function listUndone(persister: Persister): DatedCommand[] {
  const forLostValues = [...persister.catalog.unsaved].flatMap(([id, { ifLost }]) =>
    ifLost && isAtRisk(persister, id) ? [ifLost] : [],
  );
  return [...persister.commands.own, ...forLostValues];
}

function deleteNotes(persister: Persister, ids: string[]): Promise<unknown> {
  const held = ids.filter((id) => persister.notes.delete(id));
  for (const id of held) persister.catalog.drop(id);
  return Promise.all(held.map((id) => save(persister, id)));
}

/** Stores a note of all that is undone, if anything is, in place of this page's earlier notes. */
export async function writeNote(persister: Persister): Promise<void> {
  const { notes, settings, texts } = persister;
  const undone = listUndone(persister);
  if (!undone.length) return;
  const text = encodeNote(undone);
  const earlier = [...notes.keys()].filter((id) => notes.get(id) === 'written');
  if (earlier.length && texts.latest(earlier.at(-1)!) === text) return;

  // A new id each time, so that a tab which deletes a note deletes only what it has read.
  const id = `${settings.prefix}note:${Math.random().toString(36).slice(2)}`;
  notes.set(id, 'written');
  if (await texts.write(id, text)) await deleteNotes(persister, earlier);
  else notes.delete(id);
}

/** Forgets the commands and deletes the notes, if all that they ask for is in the storage. */
export async function retireNotes(persister: Persister): Promise<void> {
  const { catalog, commands, notes, texts, isRestored } = persister;
  if (!isRestored || commands.unscanned.length || texts.isWriting()) return;
  if ([...catalog.unsaved.keys()].some((id) => isAtRisk(persister, id))) return;
  commands.reset();
  await deleteNotes(persister, [...notes.keys()]);
}
