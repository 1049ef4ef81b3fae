import { createCache, type CacheOptions } from 'react-keyed-cache/core';
import { persist, type PersistOptions, type PersistStorage } from 'react-keyed-cache/persist';
import { onTestFinished, vi, type Mock } from 'vitest';
import { deferred } from '../support/deferred';

/** How long changes are gathered, how long loads wait for the restore, and `flush` for a storage. */
export const BATCH_DELAY = 200;
export const RESTORE_WAIT = 2000;
export const STORAGE_TIMEOUT = 10_000;

/** A sync storage in memory, whose methods are spies. */
export function memoryStorage(initial: Iterable<readonly [string, string]> = []) {
  const texts = new Map(initial);
  return {
    texts,
    entries: vi.fn<PersistStorage['entries']>(() => [...texts]),
    set: vi.fn<PersistStorage['set']>((id, text) => texts.set(id, text)),
    delete: vi.fn<PersistStorage['delete']>((id) => texts.delete(id)),
  };
}

export type MemoryStorage = ReturnType<typeof memoryStorage>;

/** Has the next `entries()` read the storage at once, but answer only when the result is called. */
export function holdRead(storage: MemoryStorage): () => void {
  const { promise, resolve } = deferred();
  storage.entries.mockImplementationOnce(() => {
    const pairs = [...storage.texts];
    return promise.then(() => pairs);
  });
  return resolve;
}

/** Has the next `set()` take effect only when the result is called. */
export function holdWrite(storage: MemoryStorage): () => void {
  const { promise, resolve } = deferred();
  storage.set.mockImplementationOnce((id, text) => promise.then(() => storage.texts.set(id, text)));
  return resolve;
}

/** Starts an app as a page load does: a new store, which persists everything unless told otherwise. */
export function openApp(
  storage: PersistStorage,
  options: Partial<PersistOptions> = {},
  defaults: CacheOptions = {},
) {
  const onError = vi.fn();
  const cache = options.cache ?? createCache({ onError, ...defaults });
  const persistence = persist({ include: [[]], storage, ...options, cache });
  onTestFinished(persistence.stop);
  return { cache, onError, ...persistence };
}

/** Returns a storage that an earlier visit has filled. Its spies have seen no call. */
export async function storageWith(
  values: Record<string, unknown>,
  options: Partial<PersistOptions> = {},
  defaults: CacheOptions = {},
): Promise<MemoryStorage> {
  const storage = memoryStorage();
  const { cache, flush, stop } = openApp(storage, options, defaults);
  for (const [path, value] of Object.entries(values)) cache.set(path.split('/'), value);
  await flush();
  stop();
  return memoryStorage(storage.texts);
}

/** What the next page load would restore, by key path. An invalidated value is wrapped in `stale`. */
export function afterReload({ texts }: MemoryStorage, options: Partial<PersistOptions> = {}) {
  const { cache } = openApp(memoryStorage(texts), options);
  return Object.fromEntries(
    cache
      .entries()
      .map(({ key, value, isInvalidated }) => [
        key.join('/'),
        isInvalidated ? stale(value) : value,
      ]),
  );
}

/** How `afterReload` shows an invalidated value. */
export const stale = (value: unknown) => ({ stale: value });

/** The id of the record for a key of one string, under the default name. */
export const idOf = (key: string) => `react-keyed-cache:default:["${key}"]`;

/** What an app's `onError` has heard, as `[message, key]`. */
export const reportsOf = ({ onError }: { onError: Mock }) =>
  onError.mock.calls.map(([error, key]) => [error.message, key]);

/** A value that is written as a `Temporal.PlainDate`, for a reader that has no such global. */
export function unreadableDate() {
  vi.stubGlobal('Temporal', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  return new (class {
    [Symbol.toStringTag] = 'Temporal.PlainDate';
    toString = () => '2026-01-01';
  })();
}
