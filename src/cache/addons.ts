import { toParts } from '../data/keys';
import { endLoad } from '../store/attempts';
import { ensureEntry, findEntry, infoOf } from '../store/entry';
import { flush, report, safely } from '../store/events';
import { describeMatching, matchesKey, parseFilter } from '../store/filters';
import { review } from '../store/retention';
import { NOTHING, type Entry, type Plugin, type Store } from '../store/state';
import type {
  CacheEvent,
  Command,
  EntryInfo,
  Filter,
  FilterFields,
  Key,
  KeyParts,
} from '../store/types';
import { storeOrCurrent, type Cache } from './cache';
import { restoreValue, type RestoredValue } from './restore';

/** What an add-on hears from a store, and what it may offer. */
export interface Addon {
  /** Hears all that `cache.subscribe` reports, until the add-on is detached. */
  onEvent?(event: CacheEvent): void;
  /** Hears each `invalidate`, `remove`, `cancel` and `clear`, whether or not an entry matched. */
  onCommand?(command: Command): void;
  /** Makes a load wait until the promise settles, and is asked again then. */
  beforeLoad?(info: EntryInfo): PromiseLike<unknown> | undefined;
  /**
   * Offers a value for an empty entry that is about to load or to go through an updater. A fresh one
   * takes a load's place, and no reader suspends. It may run during a render, so it must not change the store.
   */
  recall?(key: KeyParts): RestoredValue | undefined;
}

/** An add-on's link to a store. */
export interface Attachment {
  /** The filters of the invalidations before it was attached. `undefined` stands for everything. */
  readonly earlierInvalidations: ReadonlyArray<Filter | undefined>;
  /**
   * Writes values with their age and tags, never over newer ones, and emits `set` with cause
   * `restore`. It adds no entry past `maxEntries`, so put the most wanted first. With
   * `endsLoads`, a value beats the load in flight as `cache.set` does, unless it is invalidated.
   */
  restore(values: Iterable<RestoredValue>, options?: { endsLoads?: boolean }): void;
  /** Describes the store's entries, as `cache.entries` does. */
  entries(filter?: Filter): EntryInfo[];
  /** Passes a failure to the store's `onError`. */
  report(error: unknown, key?: KeyParts): void;
  /** Stops the calls to the add-on. */
  detach(): void;
}

function tryRestore(store: Store, value: RestoredValue, endsLoad?: boolean): void {
  try {
    if (store.idle.size >= store.defaults.maxEntries && !findEntry(store, value.key)) return;
    const entry = restoreValue(store, value, 'restore');
    if (!endsLoad || !entry?.load || entry.invalidatedBy) return;
    endLoad(entry, { value: entry.shown });
    review(entry);
  } catch (error) {
    report(store, error, [value.key].flat());
  }
}

/** Fills an empty entry from an add-on. Returns whether its load must not begin now. */
function recallInto(entry: Entry, addon: Addon): boolean {
  const { store, load } = entry;
  // The load that follows a removal begins before the add-on has heard of that.
  const isWanted = entry.shown === NOTHING && load!.cause !== 'remove';
  const value = isWanted && safely(() => addon.recall?.(entry.key!));
  if (!value) return false;
  // The add-on may have yet to hear a removal that is queued behind the running listener.
  if (store.isFlushing) return true;
  const { ttl, staleFor } = load!.source.options;
  const age = value.updatedAt === undefined ? (value.age ?? 0) : store.now() - value.updatedAt;
  if (age < ttl + staleFor) tryRestore(store, value);
  return entry.load !== load;
}

/** Fills an empty entry from an add-on with a value of any age, which an updater must not lose. */
function recallForUpdate(store: Store, addon: Addon, key: Key): void {
  const parts = toParts(key);
  const entry = findEntry(store, parts);
  const isEmpty = !entry || entry.shown === NOTHING;
  const value = isEmpty && !store.isFlushing && safely(() => addon.recall?.(parts));
  if (!value) return;
  // An entry that exists is filled even when the store is full.
  ensureEntry(store, parts);
  tryRestore(store, value);
}

/**
 * Connects an add-on, such as persistence, to a store. `undefined` means the module-level one, and
 * spares the app the methods of `cache` that it does not use itself.
 *
 * @example
 * const { detach } = attach(cache, { onCommand: ({ type }) => console.log(type) });
 */
export function attach(cache: Cache | undefined, addon: Addon): Attachment {
  const store = storeOrCurrent(cache);
  const listener = (event: CacheEvent): void => addon.onEvent?.(event);
  const plugin: Plugin = {
    onCommand: (command) => store.plugins.has(plugin) && addon.onCommand?.(command),
    recall: (key) => recallForUpdate(store, addon, key),
    gate(entry) {
      // The request for one more page has its list's key, but is not a load of that entry.
      if (!entry.key || findEntry(store, entry.key) !== entry) return;
      const wait = safely(() => addon.beforeLoad?.(infoOf(entry)));
      if (wait) return wait.then(undefined, (error: unknown) => report(store, error, entry.key));
      return recallInto(entry, addon) ? Promise.resolve() : undefined;
    },
  };
  store.plugins.add(plugin);
  if (addon.onEvent) store.listeners.add(listener);

  return {
    earlierInvalidations: store.history.invalidate.map(({ filter }) => filter),
    restore(values, options) {
      for (const value of values) tryRestore(store, value, options?.endsLoads);
      flush(store);
    },
    entries: (filter) => describeMatching(store, filter),
    report(error, key) {
      report(store, error, key);
      flush(store);
    },
    detach() {
      store.plugins.delete(plugin);
      store.listeners.delete(listener);
    },
  };
}

/** Checks a filter and returns a copy in its general form, with the key as a store would hold it. */
export function normalizeFilter(filter: Filter | undefined = []): FilterFields & { key: KeyParts } {
  const { key, ...fields } = parseFilter(filter);
  return { ...fields, key: [...key] };
}

/**
 * Checks a filter and returns a test for it, by the store's own rules, for entries that are kept
 * elsewhere. The keys that it is given must be ones that a store handed out, or copies of them.
 */
export function createMatcher(filter: Filter | undefined = []): (info: EntryInfo) => boolean {
  const parsed = normalizeFilter(filter);
  return (info) => matchesKey(parsed, info.key, () => info);
}
