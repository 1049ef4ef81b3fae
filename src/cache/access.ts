import { touch } from '../data/recency';
import { share } from '../data/sharing';
import { endLoad } from '../store/attempts';
import { ensureEntry, findEntry, isWatched } from '../store/entry';
import { emit, flush } from '../store/events';
import { findEntries, parseFilter } from '../store/filters';
import { requestLoad } from '../store/loads';
import { withOptions } from '../store/options/options';
import { review } from '../store/retention';
import { definitionOf } from '../store/sources';
import { NOTHING, orUndefined, type Entry, type Store } from '../store/state';
import type { Cause, Filter, Key, KeyParts } from '../store/types';
import { acceptedValue, writeValue } from '../store/values';
import { addWatcher, adoptSource, causeOnMount, removeWatcher } from '../store/watching';

type Updater = (old: unknown) => unknown;

/** Returns what readers of a key see. It counts as a use, but does not restart `gcTime`. */
export function getValue(store: Store, key: Key): unknown {
  const entry = findEntry(store, key);
  if (entry?.evictAt !== undefined) touch(store.idle, entry);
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

/**
 * An updater builds on the old value, so its result needs a reload whenever that one did: it was
 * invalidated, or its first load has failed or has yet to land.
 */
function staleCauseOf({ invalidatedBy, load, value, failure }: Entry): Cause | undefined {
  return invalidatedBy ?? (value === NOTHING && (load || failure) ? 'set' : undefined);
}

/** Writes a value. The caller flushes the store. */
function write(store: Store, key: Key, value: unknown, isFromUpdater: boolean): void {
  const entry = ensureEntry(store, key);
  const { load } = entry;
  const now = store.now();
  const staleCause = isFromUpdater ? staleCauseOf(entry) : undefined;
  const wasWatched = isWatched(entry);
  // Messages that a socket appends must not cost a chat its history, however fast they come.
  const mustLand = isFromUpdater && load && (entry.value === NOTHING || load.outlastsUpdaters);
  try {
    if (!entry.source) adoptDefinition(entry, key);
    const isEqual = entry.value !== NOTHING && share(entry.value, value) === entry.value;
    writeValue(entry, isEqual ? entry.value : value, 'set', now, staleCause);
    if (mustLand) load.isOutdated = load.mustLand = load.outlastsUpdaters = true;
    else if (load) endLoad(entry, { value: entry.shown });
    emit(entry, 'set', 'set');
    const reload = staleCause && wasWatched && !entry.load && requestLoad(entry, staleCause);
    if (reload) reload.outlastsUpdaters = true;
  } finally {
    review(entry, now);
  }
}

/** Writes a value, or what an updater makes of the old one. It beats a reload in flight. */
export function setValue(store: Store, key: Key, update: unknown): void {
  try {
    if (typeof update === 'function') applyUpdater(store, key, update as Updater);
    else write(store, key, update, false);
  } finally {
    flush(store);
  }
}

function applyUpdater(store: Store, key: Key, update: Updater): void {
  recallValue(store, key);
  flush(store);
  // The updater runs before the entry is touched, since it may throw or use the store itself.
  const entry = findEntry(store, key);
  // The definition's options may correct a restored value, which the updater must not build on before.
  if (entry && !entry.source) adoptDefinition(entry, key);
  const old = entry ? acceptedValue(entry) : NOTHING;
  const value: unknown = update(orUndefined(old));
  // This is `(old) => old && { ...old }` finding nothing to change.
  if (old !== NOTHING || value !== undefined) write(store, key, value, true);
}

/** Writes what an updater makes of each value that a filter matches. If it throws, nothing changes. */
export function updateMatching(store: Store, filter: Filter, updater: unknown): void {
  if (typeof updater !== 'function') throw new TypeError('update() takes a filter and a function');
  const writes: Array<[Key, unknown]> = [];
  for (const entry of findEntries(store, parseFilter(filter))) {
    const old = acceptedValue(entry);
    const value: unknown = old === NOTHING ? old : updater(old, entry.key);
    if (value !== undefined && !Object.is(value, old)) writes.push([entry.key!, value]);
  }
  try {
    for (const [key, value] of writes) write(store, key, value, true);
  } finally {
    flush(store);
  }
}

/** Keeps a key live and reports each change of what its readers see. Returns the way to stop. */
export function watchValue(store: Store, key: Key, listener: (value: never) => void): () => void {
  const entry = ensureEntry(store, key);
  let seen = entry.shown;
  const watcher = {
    index: -1,
    onChange(): void {
      if (entry.watchers[watcher.index] !== watcher || Object.is(seen, entry.shown)) return;
      seen = entry.shown;
      listener(orUndefined(seen) as never);
    },
  };
  addWatcher(entry, watcher);
  const cause = entry.source && causeOnMount(entry, entry.source.options);
  if (cause) requestLoad(entry, cause, entry.source);
  flush(store);
  return () => removeWatcher(entry, watcher);
}
