import { storeOf, type Cache } from './cache';
import { infoOf } from './entry';
import { flush, report, safely } from './events';
import { matchesKey, parseFilter } from './filters';
import { textOf, toParts } from './keys';
import { restoreValue, type RestoredValue } from './restore';
import type { Command, Plugin } from './state';
import type { EntryInfo, Filter, Key, KeyParts } from './types';

/** What an add-on needs beyond `cache.subscribe`. */
export interface Addon {
  /** Hears each `invalidate`, `remove`, `cancel` and `clear`, whether or not an entry matched. */
  onCommand?(command: Command): void;
  /** Makes a load wait until the promise settles, and is asked again then. */
  beforeLoad?(info: EntryInfo): PromiseLike<unknown> | undefined;
}

/** An add-on's link to a store. */
export interface Attachment {
  /** The filters of the invalidations before it was attached. `undefined` stands for everything. */
  readonly earlierInvalidations: ReadonlyArray<Filter | undefined>;
  /** Writes values with their age and tags, never over newer ones. Emits `set` with cause `restore`. */
  restore(values: Iterable<RestoredValue>): void;
  /** Passes a failure to the store's `onError`. */
  report(error: unknown, key?: KeyParts): void;
  /** Stops the calls to the add-on. */
  detach(): void;
}

/**
 * Connects an add-on, such as persistence, to a store.
 *
 * @example
 * const { detach } = attach(cache, { onCommand: ({ type }) => console.log(type) });
 */
export function attach(cache: Cache, addon: Addon): Attachment {
  const store = storeOf(cache);
  const plugin: Plugin = {
    onCommand: (command) => store.plugins.has(plugin) && addon.onCommand?.(command),
    gate(entry) {
      const wait = entry.key && safely(() => addon.beforeLoad?.(infoOf(entry)));
      return wait?.then(undefined, (error: unknown) => report(store, error, entry.key));
    },
  };
  store.plugins.add(plugin);

  return {
    earlierInvalidations: [...store.invalidated],
    restore(values) {
      for (const value of values) {
        try {
          restoreValue(store, value, 'restore');
        } catch (error) {
          report(store, error, [value.key].flat());
        }
      }
      flush(store);
    },
    report(error, key) {
      report(store, error, key);
      flush(store);
    },
    detach: () => void store.plugins.delete(plugin),
  };
}

/** Returns a text that two keys share if and only if they are equal. It stays the same across releases. */
export function keyId(key: Key): string {
  return textOf(toParts(key));
}

/**
 * Checks a filter and returns a test for it, by the store's own rules, for entries that are kept
 * elsewhere. The keys that it is given must be ones that a store handed out, or copies of them.
 */
export function createMatcher(filter: Filter | undefined = []): (info: EntryInfo) => boolean {
  const parsed = parseFilter(filter);
  return (info) => matchesKey(parsed, info.key, () => info);
}
