import { ensureEntry, findEntry } from '../store/entry';
import { isSameList } from '../data/plain';
import type { Entry } from '../store/state';
import type { Store } from '../store/store-state';
import type { Key } from '../store/types';
import type { Reader } from './reader';

/** Returns the entry for a key. A reader that has it already, by a key of primitives, saves the search. */
export function entryFor(store: Store, key: Key, likely: Reader | undefined): Entry {
  const entry = likely?.entry;
  const isKnown =
    entry?.node &&
    entry.key &&
    entry.store === store &&
    Array.isArray(key) &&
    isSameList(entry.key, key);
  return isKnown ? entry : ensureEntry(store, key);
}

/** Whether a reader reads this entry's key. If its own entry has left the store, it takes this one. */
export function adopts(reader: Reader | undefined, entry: Entry): reader is Reader {
  const own = reader?.entry;
  if (
    own?.key &&
    !own.node &&
    own.store === entry.store &&
    findEntry(own.store, own.key) === entry
  ) {
    reader!.entry = entry;
  }
  return reader?.entry === entry;
}
