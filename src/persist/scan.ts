// A scan reads the whole storage. The first one restores it. Later ones follow a command, which
// must also reach the records that other tabs have stored since.
import { createMatcher, type RestoredValue } from '../core';
import { isNoteId } from '../storage/local-notes';
import { explain } from '../storage/reporter';
import { spares, type PendingCommand } from './command-list';
import { applyCommand } from './follow-commands';
import { decodeNote, type DatedCommand } from './note-format';
import { isIncluded, type Persister } from './persister';
import { decodeRecord, describeRecord, readKey, type Decoded } from './record-format';
import type { Reading } from './stored-texts';

/** A usable record that was not known before. */
interface Found extends Decoded {
  id: string;
  text: string;
}

/** Deletes a text that is of no use, or has this page's record written over it. */
function discard({ texts, catalog }: Persister, id: string): undefined {
  texts.known.delete(id);
  catalog.enqueue(id);
}

/** Leaves a newer release's text alone, unless a logout wants everything gone. */
function reserve(persister: Persister, id: string): undefined {
  const { texts, catalog, commands } = persister;
  if (commands.isClearing) return discard(persister, id);
  catalog.reserved.add(id);
  catalog.forget(id);
  texts.known.delete(id);
}

function reportDamage({ reporter }: Persister, id: string, text: string, error: unknown): void {
  const message = `The stored record ${id} is damaged, and is dropped.`;
  reporter.once(`damaged ${id}`, explain(message, error), readKey(text, id));
}

function readRecord(persister: Persister, id: string, text: string): Found | undefined {
  const { catalog, settings } = persister;
  try {
    const decoded = decodeRecord(text);
    if (!decoded) return reserve(persister, id);
    if (catalog.idOf(decoded.record.key) !== id) throw new TypeError('It has another key');
    const isUsable = decoded.version === settings.version && !catalog.isExpired(decoded.record);
    return isUsable ? { ...decoded, id, text } : discard(persister, id);
  } catch (error) {
    discard(persister, id);
    reportDamage(persister, id, text, error);
  }
}

/** Lists the commands that another page has left in a note, and returns them. */
function readNote(persister: Persister, id: string, text: string): PendingCommand[] {
  let noted: DatedCommand[] | undefined;
  try {
    noted = decodeNote(text);
  } catch (error) {
    reportDamage(persister, id, text, error);
    // It may have been about any record.
    noted = [{ type: 'invalidate', madeAt: Infinity, filter: {} }];
  }
  if (!noted) return reserve(persister, id) ?? [];
  persister.notes.set(id, 'applied');
  return noted.map((dated) => {
    const command = { ...dated, matches: createMatcher(dated.filter), isFromNote: true };
    persister.commands.add(command);
    return command;
  });
}

/** Whether this page has deleted a found record, or has a newer one. */
function isSuperseded({ catalog }: Persister, { id, record }: Found): boolean {
  const own = catalog.records.get(id);
  const isUnsaved = catalog.unsaved.has(id);
  if (!own) return isUnsaved;
  if (record.updatedAt > Date.now()) return true;
  return own.updatedAt === record.updatedAt ? isUnsaved : own.updatedAt > record.updatedAt;
}

/** Takes a found record into the catalog, and applies the commands that waited for it. */
function adopt(persister: Persister, found: Found, commands: PendingCommand[]): void {
  const { texts, catalog } = persister;
  const { id, text, record } = found;
  texts.known.set(id, text);
  if (isSuperseded(persister, found)) return catalog.enqueue(id);
  catalog.forget(id);
  catalog.put(id, record);

  let arrivedAt = record.updatedAt;
  if (arrivedAt > Date.now()) {
    // The clock has been set back, so the value's age is unknown.
    arrivedAt = 0;
    Object.assign(record, { updatedAt: Date.now() - 1, isInvalidated: true });
    catalog.enqueue(id);
  }
  for (const command of commands) {
    if (!spares(command, arrivedAt)) applyCommand(persister, command, id);
  }
}

/** Forgets the records that another tab has deleted, so that marking one cannot bring it back. */
function forgetMissing({ texts, catalog }: Persister, { isMissing }: Reading): void {
  for (const id of [...texts.known.keys(), ...catalog.unsaved.keys()].filter(isMissing)) {
    texts.known.delete(id);
    const hasNewValue = catalog.records.has(id) && catalog.unsaved.get(id)?.ifLost;
    if (!hasNewValue) catalog.forget(id);
  }
}

/** Merges a reading into the catalog. `waiting` are the commands from before it began. */
function merge(persister: Persister, reading: Reading, waiting: PendingCommand[]): Found[] {
  const { catalog, commands, texts, isRestored } = persister;
  catalog.reserved.clear();
  forgetMissing(persister, reading);

  // A later scan skips the records that it knows, so it leaves notes for the next page's restore.
  const notes = !isRestored || commands.isClearing ? reading.changed : [];
  const noted = notes.flatMap(([id, text]) => (isNoteId(id) ? readNote(persister, id, text) : []));
  const found = reading.changed
    .flatMap(([id, text]) => (!isNoteId(id) && readRecord(persister, id, text)) || [])
    .sort((left, right) => left.record.updatedAt - right.record.updatedAt);

  const setDuringRestore = isRestored ? [] : [...catalog.records.keys()];
  const { unscanned } = commands;
  for (const one of found) adopt(persister, one, unscanned);
  // They are the most recent, and must not be the first to make room.
  for (const id of setDuringRestore) {
    const record = catalog.records.get(id);
    if (record) catalog.put(id, record);
  }
  catalog.prune(texts.known);
  for (const command of [...waiting, ...noted]) command.isScanned = true;
  return found;
}

/**
 * Scans the storage, and calls `onScanned` if that works: before returning, if the storage is sync.
 * The first time it passes the values to restore, newest first in case the store has no room for all.
 */
export function scan(
  persister: Persister,
  onScanned: (restored: RestoredValue[]) => void,
): Promise<void> | undefined {
  const { catalog, commands, settings, texts } = persister;
  const waiting = commands.unscanned;
  return texts.read(settings.prefix, (reading) => {
    const found = merge(persister, reading, waiting);
    if (persister.isRestored) return onScanned([]);
    persister.isRestored = true;
    const wanted = found.filter(
      ({ id, record }) =>
        catalog.records.get(id) === record && isIncluded(persister, describeRecord(record)),
    );
    onScanned(wanted.reverse().map(({ record, value }) => ({ ...record, value })));
  });
}
