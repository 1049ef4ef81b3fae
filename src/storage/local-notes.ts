// A note is a short text by which a page that is closing tells the next one what it left undone.
import type { PersistStorage } from './types';

/** While a database cannot be read, each page may leave one, and `localStorage` is the app's. */
const MAX_NOTES = 20;

/** Tells a note's id from a record's, which has a bracket after the prefix. */
export function isNoteId(id: string): boolean {
  return /^react-keyed-cache:[^:]*:note:/.test(id);
}

/** Returns what a call returns, or `undefined` where `localStorage` is missing, blocked or full. */
function attempt<Result>(call: (local: Storage) => Result): Result | undefined {
  try {
    return call(localStorage);
  } catch {
    return;
  }
}

/**
 * Keeps a database's notes in `localStorage` where it can. A write that waits for a database to
 * open is lost with the page, and WebKit drops every IndexedDB write that is made at `pagehide`.
 */
export function withLocalNotes(database: PersistStorage, databaseName: string): PersistStorage {
  const prefix = `${databaseName}/`;

  function notesIn(local: Storage): Array<readonly [string, string]> {
    return Object.keys(local).flatMap((name) => {
      const id = name.slice(prefix.length);
      return name === prefix + id && isNoteId(id) ? [[id, local.getItem(name)!]] : [];
    });
  }

  function tryToKeep(local: Storage, id: string, text: string): boolean {
    const hasRoom = notesIn(local).length < MAX_NOTES;
    if (hasRoom) local.setItem(prefix + id, text);
    return hasRoom;
  }

  return {
    async entries() {
      // Read first: by the time of the answer another tab may have applied a note and deleted it.
      const notes = attempt(notesIn);
      return [...(await database.entries()), ...(notes ?? [])];
    },
    set(id, text) {
      const isStored = isNoteId(id) && attempt((local) => tryToKeep(local, id, text));
      return isStored ? Promise.resolve() : database.set(id, text);
    },
    delete(id) {
      if (isNoteId(id)) attempt((local) => local.removeItem(prefix + id));
      return database.delete(id);
    },
  };
}
