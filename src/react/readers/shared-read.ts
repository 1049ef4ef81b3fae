import { isSameKey } from '../../data/keys';
import { findServed } from '../../requests/served';
import { ensureEntry, findEntry, isOlderThan } from '../../store/entry';
import { NOTHING, type Entry, type Source, type Store } from '../../store/state';
import type { Key } from '../../store/types';
import { countInputs } from '../../suspense/inputs';
import { prepareRead } from '../../suspense/reading';
import { reserve } from '../../suspense/reservations';
import { moveReader, type Reader } from './reader';
import { placeholderOf } from './value-view';

/** How long after a value was loaded its page may still be hydrating. */
const MAX_HYDRATION = 20_000;

/** Returns the entry for a key. A reader that has it already saves the search. */
export function entryFor(store: Store, key: Key, likely: Reader | undefined): Entry {
  const entry = likely?.entry;
  const isKnown = entry?.node && entry.key && entry.store === store && isSameKey(entry.key, key);
  return isKnown ? entry : ensureEntry(store, key);
}

/** Whether a reader reads this entry's key. If its own entry has left the store, it takes this one. */
export function readsOrMovesTo(reader: Reader | undefined, entry: Entry): reader is Reader {
  const own = reader?.entry;
  const hasLeft = own?.key && !own.node && own.store === entry.store;
  if (hasLeft && findEntry(own.store, own.key) === entry) moveReader(reader!, entry);
  return reader?.entry === entry;
}

/**
 * Whether a new reader may be a part of the server's page that hydrates after another part has. The
 * reservation ended with the first, and a reload now would repeat the server's request.
 */
function mayBeLatePart(entry: Entry): boolean {
  // The inputs are asked for before the watchers, so that their count begins with the first reader.
  const isOnPage = !!findServed(entry)?.getValue && !countInputs() && entry.watchers.length > 0;
  return isOnPage && !isOlderThan(entry, MAX_HYDRATION);
}

/** Prepares a keyed entry for a render. A server starts no load that the render will not wait for. */
export function prepareShared(
  reader: Reader,
  entry: Entry,
  source: Source,
  neverSuspends?: boolean,
): void {
  if (!reader.isSubscribed && mayBeLatePart(entry)) reserve(entry);
  const skipsLoad =
    entry.store.isForRequest && (neverSuspends || placeholderOf(reader) !== NOTHING);
  prepareRead(reader, entry, source, !skipsLoad);
}
