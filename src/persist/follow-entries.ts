// Keeps the catalog in line with the store's entries, and hands evicted values back.
import type { CacheEvent, EntryInfo, KeyParts, RestoredValue } from '../core';
import { findEntry, isIncluded, type Persister } from './persister';
import { describeRecord, valueOf } from './record-format';

/** Takes an entry's state as its record. Serializing waits for the batch. */
export function keepEntry({ catalog }: Persister, info: EntryInfo): void {
  const { key, value, updatedAt, isInvalidated, tags } = info;
  const id = catalog.idOf(key);
  if (catalog.reserved.has(id)) return;
  // The command must spare this value, unless the one before has the same time.
  const madeAt = Math.max(updatedAt - 1, catalog.records.get(id)?.updatedAt ?? 0);
  catalog.put(id, { key, value, updatedAt, isInvalidated, tags });
  catalog.enqueue(id, { ifLost: { type: 'invalidate', madeAt, filter: { key, exact: true } } });
}

/** Deletes the record of an entry whose new value is not to be stored. */
function dropEntry({ catalog, isRestored }: Persister, key: KeyParts): void {
  const id = catalog.idOf(key);
  if (isRestored && !catalog.records.has(id)) return;
  catalog.drop(id);
  const filter = { key, exact: true };
  catalog.enqueue(id, { ifLost: { type: 'remove', madeAt: Date.now(), filter } });
}

/** Returns the listener that follows a store's events. */
export function followEntries(persister: Persister): (event: CacheEvent) => void {
  const { attachment, catalog, reporter, settings } = persister;
  /**
   * The ids of entries that show an optimistic change which no reload has confirmed. An updater of
   * `set` builds on that guess, so its result is not stored: the old record stays, invalidated.
   */
  const guessed = new Set<string>();

  function followValue(id: string, key: KeyParts, info: EntryInfo | undefined): void {
    if (!info?.isInvalidated) guessed.delete(id);
    if (!info || !isIncluded(persister, info)) dropEntry(persister, key);
    else if (!guessed.has(id)) keepEntry(persister, info);
  }

  return ({ type, key, cause }) => {
    if (type === 'clear') guessed.clear();
    if (!key || !settings.include.mayReach(key)) return;
    const id = catalog.idOf(key);
    const record = catalog.records.get(id);
    const isLoaded = type === 'success' && cause !== 'page';
    if (isLoaded || type === 'remove' || type === 'evict') guessed.delete(id);

    if (type === 'invalidate') {
      catalog.invalidate(id);
      const isGuess =
        cause === 'mutation' && attachment.entries({ key, exact: true })[0]?.isOptimistic;
      if (isGuess) guessed.add(id);
    } else if (type === 'remove' && record) {
      catalog.drop(id);
    } else if (type === 'hit' && record) {
      // A reader may bring tags of its own, which must find the record once the entry is evicted.
      const info = findEntry(persister, key);
      const stored = new Set(record.tags);
      if (info?.tags.some((tag) => !stored.has(tag))) followValue(id, key, info);
    } else if (type === 'set' && cause === 'restore') {
      // Either our own record coming back, or a value from another add-on.
      const info = findEntry(persister, key);
      if (info && info.updatedAt !== record?.updatedAt) followValue(id, key, info);
    } else if (isLoaded || (type === 'set' && cause !== 'initialValue')) {
      followValue(id, key, findEntry(persister, key));
    } else if (type === 'evict') {
      reporter.forget(id);
    }
  };
}

/** Returns the stored value for a key that is not in memory, if there is one to use. */
export function recall({ catalog, settings }: Persister, key: KeyParts): RestoredValue | undefined {
  const record = settings.include.mayReach(key) && catalog.records.get(catalog.idOf(key));
  if (!record || catalog.isExpired(record)) return;
  // Not `isIncluded`, whose report would call listeners during a render.
  if (settings.include.matches(describeRecord(record)))
    return { ...record, value: valueOf(record) };
}
