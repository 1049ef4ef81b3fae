import { endLoad } from './attempts';
import { ensureEntry, findEntry, isWatched } from './entry';
import { emit, flush } from './events';
import { enterIdle } from './idle';
import { requestLoad } from './loads';
import { withOptions } from './options';
import { review } from './retention';
import { share } from '../data/sharing';
import { definitionOf } from './sources';
import { NOTHING, orUndefined, type Entry } from './state';
import type { Store } from './store-state';
import type { Key, KeyParts } from './types';
import { acceptedValue, adoptSource, writeValue } from './values';
import { addWatcher, removeWatcher } from './watching';

/** Returns what readers of a key see. It counts as a use, but does not restart `gcTime`. */
export function getValue(store: Store, key: Key): unknown {
  const entry = findEntry(store, key);
  if (entry?.idleSince !== undefined) enterIdle(entry, entry.idleSince);
  return orUndefined(entry?.shown);
}

/** Gives an entry the function and options of the `cached` function that made its key, if one did. */
function adoptDefinition(entry: Entry, key: Key): void {
  const definition = definitionOf(key);
  if (!definition) return;
  const { name, fn, options } = definition;
  const args = (key as KeyParts).slice(name.length);
  adoptSource(entry, { fn, args, options: withOptions(entry.store.defaults, options) });
}

/** Has add-ons fill an entry that is not in memory, so that an updater sees what they have stored. */
export function recallValue(store: Store, key: Key): void {
  for (const plugin of store.plugins) plugin.recall?.(key);
}

/** Writes a value, or what an updater makes of the old one. It beats a load in flight. */
export function setValue(store: Store, key: Key, update: unknown): void {
  if (typeof update === 'function') {
    recallValue(store, key);
    flush(store);
  }
  // The updater runs before the entry is touched, since it may throw or use the store itself.
  const value: unknown =
    typeof update === 'function'
      ? update(orUndefined(acceptedValue(findEntry(store, key))))
      : update;
  const entry = ensureEntry(store, key);
  const now = store.now();
  // An updater builds on the old value, so what it makes is as outdated as that was.
  const invalidatedBy = typeof update === 'function' ? entry.invalidatedBy : undefined;
  try {
    if (!entry.source) adoptDefinition(entry, key);
    const isEqual = entry.value !== NOTHING && share(entry.value, value) === entry.value;
    writeValue(entry, isEqual ? entry.value : value, now);
    if (entry.load) endLoad(entry, { value: entry.shown });
    emit(entry, 'set', 'set');
    entry.invalidatedBy = invalidatedBy;
    if (invalidatedBy && isWatched(entry)) requestLoad(entry, invalidatedBy);
  } finally {
    review(entry, now);
    flush(store);
  }
}

/** Keeps a key live and reports each change of what its readers see. Returns the way to stop. */
export function watchValue(store: Store, key: Key, listener: (value: never) => void): () => void {
  const entry = ensureEntry(store, key);
  let seen = entry.shown;
  const watcher = {
    place: -1,
    onChange(): void {
      if (entry.watchers[watcher.place] !== watcher || Object.is(seen, entry.shown)) return;
      seen = entry.shown;
      listener(orUndefined(seen) as never);
    },
  };
  addWatcher(entry, watcher);
  flush(store);
  return () => removeWatcher(entry, watcher);
}
