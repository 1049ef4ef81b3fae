import { cache as moduleCache, createCache, mutate } from 'react-keyed-cache/core';
import { persist, webStorage } from 'react-keyed-cache/persist';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import {
  afterReload,
  BATCH_DELAY,
  holdWrite,
  idOf,
  memoryStorage,
  openApp,
  stale,
  storageWith,
} from './support';

beforeEach(fakeClock);

describe('what is stored', () => {
  it('stores only what a filter of include matches', async () => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage, {
      include: [['todos', { done: true }], { tag: 'offline' }, (_, { value }) => value === 'keep'],
    });
    cache.set(['todos', { done: true, page: 2 }], 'by key');
    cache.set(['todos', { done: false }], 'other key');
    await cache.fetch('tagged', () => 'by tag', { tags: ['offline'] });
    cache.set('chosen', 'keep');
    cache.set('secret', 'token');
    await flush();

    expect(Object.values(afterReload(storage)).sort()).toEqual(['by key', 'by tag', 'keep']);
  });

  it('stores nothing for an empty include', async () => {
    expect((await storageWith({ a: 1 }, { include: [] })).texts.size).toBe(0);
  });

  it('deletes the record of an entry that stops matching', async () => {
    const storage = await storageWith({ a: 'public' });
    const { cache, flush } = openApp(storage, { include: [(_, { value }) => value === 'public'] });
    cache.set('a', 'private');
    await flush();
    expect(storage.texts.size).toBe(0);
  });

  it('stores what the store held before it was called', async () => {
    const cache = createCache();
    cache.set('a', 1);
    const storage = memoryStorage();
    await openApp(storage, { cache }).flush();
    expect(afterReload(storage)).toEqual({ a: 1 });
  });

  it('never stores an optimistic layer', async () => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    const request = deferred();
    const done = mutate(() => request.promise, {
      cache,
      optimistic(draft) {
        draft.set('count', (old) => Number(old) + 10);
        draft.set('new', 'guess');
      },
    });
    cache.set('count', 1);
    await flush();
    expect(cache.get('count')).toBe(11);
    expect(afterReload(storage)).toEqual({ count: 1 });

    request.resolve();
    await done;
    await flush();
    expect(afterReload(storage)).toEqual({ count: stale(1) });
  });

  it('keeps the last good value when a reload fails', async () => {
    const storage = await storageWith({ a: 1 });
    const { cache, flush } = openApp(storage);
    await cache.prefetch('a', () => Promise.reject(new Error('down')), { ttl: 0 });
    await flush();
    expect(afterReload(storage)).toEqual({ a: 1 });
  });

  it('drops the old record when the new value left memory before it could be seen', async () => {
    const storage = await storageWith({ a: 'old' });
    const { cache, flush } = openApp(storage, {}, { maxEntries: 0 });
    cache.set('a', 'new');
    await flush();
    expect(afterReload(storage)).toEqual({});
  });

  it('stores a value that is evicted before its batch', async () => {
    const storage = memoryStorage();
    const { cache } = openApp(storage, {}, { gcTime: 0 });
    await cache.fetch('a', async () => 1);
    await advance(BATCH_DELAY);
    expect(cache.entries()).toEqual([]);
    expect(afterReload(storage)).toEqual({ a: 1 });
  });

  it('uses the module-level store by default', async () => {
    const storage = memoryStorage();
    const { flush, stop } = persist({ include: ['a'], storage });
    moduleCache.set('a', 1);
    await flush();
    stop();
    expect(afterReload(storage)).toEqual({ a: 1 });
  });
});

describe('batches', () => {
  it('serializes and writes one record for a burst of changes to one of 1,000 entries', async () => {
    const serialized = vi.fn(() => 1);
    const counted = () => Object.defineProperty({}, 'n', { enumerable: true, get: serialized });
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    for (let index = 0; index < 1000; index++) cache.set(['item', index], counted());
    await flush();
    expect(storage.texts.size).toBe(1000);
    vi.clearAllMocks();

    for (const value of [1, 2, counted()]) cache.set(['item', 7], value);
    await advance(BATCH_DELAY - 1);
    expect(storage.set).not.toHaveBeenCalled();
    await advance(1);

    expect(storage.set).toHaveBeenCalledTimes(1);
    expect(serialized).toHaveBeenCalledTimes(1);
    expect(storage.entries).not.toHaveBeenCalled();
    expect(storage.delete).not.toHaveBeenCalled();
  });

  it('is not put off by a steady stream of changes', async () => {
    const storage = memoryStorage();
    const { cache } = openApp(storage);
    for (let count = 1; count <= 4; count++) {
      cache.set('a', count);
      await advance(BATCH_DELAY / 4);
    }
    expect(afterReload(storage)).toEqual({ a: 4 });
  });

  it.each([
    ['pagehide', () => window.dispatchEvent(new Event('pagehide'))],
    ['visibilitychange', () => document.dispatchEvent(new Event('visibilitychange'))],
  ])('writes at once on %s', (_, hide) => {
    const spy = vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
    onTestFinished(() => spy.mockRestore());
    const storage = memoryStorage();
    openApp(storage).cache.set('a', 1);
    hide();
    expect(afterReload(storage)).toEqual({ a: 1 });
  });

  it('ends with the newer value when two writes land out of order', async () => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    const land = holdWrite(storage);
    cache.set('a', 'old');
    await advance(BATCH_DELAY);
    cache.set('a', 'new');
    const flushed = flush();
    await advance();
    land();
    await flushed;
    expect(afterReload(storage)).toEqual({ a: 'new' });
  });

  it('writes what is queued on stop, and then nothing', async () => {
    const storage = memoryStorage();
    const { cache, stop } = openApp(storage);
    cache.set('a', 1);
    stop();
    cache.set('b', 2);
    cache.clear();
    await advance(BATCH_DELAY);
    expect(afterReload(storage)).toEqual({ a: 1 });
  });

  it('leaves no timer once all is written', async () => {
    const storage = memoryStorage();
    storage.entries.mockResolvedValue([]);
    const { cache } = openApp(storage, {}, { gcTime: Infinity });
    cache.set('a', 1);
    await advance(BATCH_DELAY * 2);
    expect(storage.texts.size).toBe(1);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('bounds', () => {
  it('keeps the 10,000 most recently written records by default', async () => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    for (let index = 0; index < 10_005; index++) cache.set(`k${index}`, index);
    await flush();
    expect(storage.texts.size).toBe(10_000);
    expect([idOf('k4'), idOf('k5')].map((id) => storage.texts.has(id))).toEqual([false, true]);
  });

  it('drops the least recently written record past maxRecords', async () => {
    const storage = await storageWith({ a: 1, b: 2 });
    const { cache, flush } = openApp(storage, { maxRecords: 2 });
    cache.set('a', 3);
    cache.set('c', 4);
    await flush();
    expect(afterReload(storage)).toEqual({ a: 3, c: 4 });
  });

  it('holds maxSize, and refuses a record that is larger by itself', async () => {
    const storage = memoryStorage();
    const { cache, flush, onError } = openApp(storage, { maxSize: 2500 });
    for (const key of ['a', 'b', 'c']) cache.set(key, key.repeat(1000));
    cache.set('huge', 'x'.repeat(3000));
    await flush();
    expect(Object.keys(afterReload(storage))).toEqual(expect.arrayContaining(['b', 'c']));
    expect(storage.texts.size).toBe(2);
    expect(onError.mock.calls).toEqual([[expect.any(Error), ['huge']]]);
    expect(onError.mock.calls[0][0].message).toContain('maxSize');
  });

  it('trims, at the start, what several tabs have stored together', async () => {
    const first = await storageWith({ a: 1, b: 2 });
    await advance(1);
    const second = await storageWith({ c: 3, d: 4 });
    const storage = memoryStorage([...second.texts, ...first.texts]);
    await openApp(storage, { maxRecords: 2 }).flush();
    expect(afterReload(storage)).toEqual({ c: 3, d: 4 });
  });

  it('deletes records that pass maxAge while the page is open', async () => {
    const storage = await storageWith({ a: 1 });
    const { cache, flush } = openApp(storage, { maxAge: DAY });
    await advance(DAY);
    cache.set('b', 2);
    await flush();
    expect([...storage.texts.keys()]).toEqual([idOf('b')]);
  });
});

describe('options', () => {
  it.each([
    [undefined, 'include'],
    [{ include: 'todos' }, 'include'],
    [{ include: [undefined] }, 'filter'],
    [{ include: [{ tags: 'a' }] }, 'tags'],
    [{ include: [], storage: localStorage }, 'webStorage(localStorage)'],
    [{ include: [], storage: null }, 'storage'],
    [{ include: [], name: 1 }, 'name'],
    [{ include: [], version: {} }, 'version'],
    [{ include: [], maxAge: -1 }, 'maxAge'],
    [{ include: [], maxRecords: NaN }, 'maxRecords'],
    [{ include: [], maxSize: '5' }, 'maxSize'],
    [{ include: [], cache: {} }, 'cache'],
  ])('refuses %j, naming %s', (options, named) => {
    expect(() => persist(options as never)).toThrow(TypeError);
    expect(() => persist(options as never)).toThrow(named);
  });

  it('refuses a web storage that is none', () => {
    expect(() => webStorage(undefined as never)).toThrow('takes localStorage');
  });
});
