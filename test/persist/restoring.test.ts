import { createCache, mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock, MINUTE } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import {
  afterReload,
  holdRead,
  idOf,
  memoryStorage,
  openApp,
  RESTORE_WAIT,
  stale,
  storageWith,
} from './support';

beforeEach(fakeClock);

describe('the restore', () => {
  it('is done on return with a sync storage, and writes nothing back', async () => {
    const storage = await storageWith({ a: 1, b: undefined });
    const { cache, flush } = openApp(storage);
    expect(cache.get('a')).toBe(1);
    expect(cache.entries('b')).toMatchObject([{ hasValue: true, value: undefined }]);
    await flush();
    expect(storage.set).not.toHaveBeenCalled();
  });

  it('keeps the age and the tags', async () => {
    const storage = await storageWith({ a: 'stored' }, {}, { tags: ['billing'] });
    const updatedAt = Date.now();
    await advance(MINUTE);
    const { cache } = openApp(storage);

    expect(cache.entries()).toMatchObject([{ updatedAt, tags: ['billing'] }]);
    expect(await cache.fetch('a', versionLoader(), { ttl: MINUTE + 1 })).toBe('stored');
    expect(await cache.fetch('a', versionLoader(), { ttl: MINUTE })).toBe('v1');
  });

  it('has a read wait for it, and load only what was not stored', async () => {
    const storage = await storageWith({ a: 'stored' });
    const answer = holdRead(storage);
    const { cache } = openApp(storage);
    const load = versionLoader();
    const reads = Promise.all([cache.fetch('a', load), cache.fetch('b', load)]);
    await advance(RESTORE_WAIT - 1);
    expect(load).not.toHaveBeenCalled();
    answer();
    expect(await reads).toEqual(['stored', 'v1']);
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('holds up no read that include cannot match', async () => {
    const storage = memoryStorage();
    holdRead(storage);
    const { cache } = openApp(storage, { include: [['todos', 1]] });
    expect(await cache.fetch(['todos', 2], versionLoader())).toBe('v1');
  });

  it('replaces no newer write, in memory or in storage', async () => {
    const storage = await storageWith({ a: 'stored' });
    const answer = holdRead(storage);
    const { cache, ready, flush } = openApp(storage);
    cache.set('a', 'written');
    answer();
    await ready;
    await flush();
    expect(cache.get('a')).toBe('written');
    expect(afterReload(storage)).toEqual({ a: 'written' });
  });

  it('replaces an older value that the store held, and does not store that one', async () => {
    const cache = createCache();
    cache.set('a', 'older');
    await advance(1000);
    const storage = await storageWith({ a: 'newer' });
    await openApp(storage, { cache }).flush();
    expect(cache.get('a')).toBe('newer');
    expect(afterReload(storage)).toEqual({ a: 'newer' });
  });

  it('leaves a record that include no longer matches in storage, and out of memory', async () => {
    const storage = await storageWith({ a: 1, b: 2 });
    const { cache, flush } = openApp(storage, { include: ['a'] });
    await flush();
    expect(cache.get('b')).toBeUndefined();
    expect(storage.texts.size).toBe(2);
  });

  it('brings nothing in after stop', async () => {
    const storage = await storageWith({ a: 1 });
    const answer = holdRead(storage);
    const { cache, ready, stop } = openApp(storage);
    stop();
    answer();
    await ready;
    expect(cache.entries()).toEqual([]);
  });

  it('takes a record from the future as invalidated, and below any value here', async () => {
    const storage = await storageWith({ a: 'stored', b: 'stored' });
    vi.setSystemTime(Date.now() - DAY);
    const cache = createCache();
    cache.set('b', 'written');
    await advance(1000);
    await openApp(storage, { cache }).flush();
    expect(cache.get('b')).toBe('written');
    expect(afterReload(storage)).toEqual({ a: stale('stored'), b: 'written' });
  });
});

describe('a restore that answers after its bound', () => {
  it('lets loads go, then fills only what has nothing newer', async () => {
    const storage = await storageWith({ loaded: 0, loading: 0, failed: 0, unread: 0, removed: 0 });
    const answer = holdRead(storage);
    const { cache, ready, flush } = openApp(storage);
    const loader = manualLoader<number>();
    for (const key of ['loaded', 'loading', 'failed']) {
      cache.fetch(key, loader.load).catch(() => {});
    }
    await advance(RESTORE_WAIT);
    await ready;
    loader.call(0).resolve(1);
    loader.call(2).reject(new Error('down'));
    cache.remove('removed');
    await advance(1000);

    answer();
    await advance();
    const values = ['loaded', 'loading', 'failed', 'unread', 'removed'].map(cache.get);
    expect(values).toEqual([1, 0, 0, 0, undefined]);
    loader.call(1).resolve(2);
    await advance();
    await flush();
    expect(afterReload(storage)).toEqual({ loaded: 1, loading: 2, failed: 0, unread: 0 });
  });

  it('does not bring back an older value for an entry that was loaded and evicted', async () => {
    const storage = await storageWith({ a: 'old' });
    const answer = holdRead(storage);
    const { cache } = openApp(storage, {}, { gcTime: 100 });
    void cache.fetch('a', () => 'new');
    await advance(RESTORE_WAIT + 1000);
    answer();
    await advance();
    expect(await cache.fetch('a', versionLoader())).toBe('new');
  });
});

describe('an entry that is stored but not in memory', () => {
  it('is read from its record after eviction, with no load', async () => {
    const storage = await storageWith({ a: new Map([[1, 2n]]) });
    const { cache, flush } = openApp(storage);
    await advance(10 * MINUTE);
    await flush();
    expect(cache.entries()).toEqual([]);
    expect(storage.texts.has(idOf('a'))).toBe(true);

    const load = versionLoader();
    expect(await cache.fetch('a', load)).toEqual(new Map([[1, 2n]]));
    expect(load).not.toHaveBeenCalled();
  });

  it.each([
    ['its ttl', {}, { ttl: MINUTE }],
    ['maxAge', { maxAge: MINUTE }, {}],
  ])('is loaded once it is past %s', async (_, options, readOptions) => {
    const { cache } = openApp(await storageWith({ a: 'stored' }), options);
    await advance(10 * MINUTE);
    expect(await cache.fetch('a', versionLoader(), readOptions)).toBe('v1');
  });

  it('fills the store with the newest records, evicts nothing, and keeps the rest in reach', async () => {
    const storage = memoryStorage();
    const earlier = openApp(storage);
    for (let index = 0; index < 10; index++) {
      earlier.cache.set(['item', index], index);
      await advance(1);
    }
    await earlier.flush();

    const cache = createCache({ maxEntries: 3 });
    cache.set('unstored', 'kept');
    await openApp(storage, { cache, include: ['item'] }).flush();
    expect(cache.entries().map(({ value }) => value)).toEqual(['kept', 9, 8]);
    expect(storage.texts.size).toBe(10);
    expect(await cache.fetch(['item', 0], versionLoader())).toBe(0);
  });

  it('is read with maxEntries: 0', async () => {
    const { cache } = openApp(await storageWith({ a: 'stored' }), {}, { maxEntries: 0 });
    expect(await cache.fetch('a', versionLoader())).toBe('stored');
  });
});

describe('records that are not for this app as it is now', () => {
  it('drops those of another version, without a report', async () => {
    const storage = await storageWith({ a: 1 }, { version: 1 });
    expect(afterReload(storage, { version: '1' })).toEqual({ a: 1 });
    const { cache, flush, onError } = openApp(storage, { version: 2 });
    await flush();
    expect([cache.entries(), storage.texts.size, onError.mock.calls]).toEqual([[], 0, []]);
  });

  it('drops those past maxAge, which is 7 days by default', async () => {
    const storage = await storageWith({ a: 1 });
    await advance(7 * DAY - 1);
    expect(afterReload(storage)).toEqual({ a: 1 });
    await advance(1);
    const { cache, flush } = openApp(storage);
    await flush();
    expect([cache.entries(), storage.texts.size]).toEqual([[], 0]);
  });

  it('neither reads, changes nor replaces one of a newer format, but for clear()', async () => {
    const newer = '{"format":2}\nanything at all';
    const storage = memoryStorage([[idOf('a'), newer]]);
    const answer = holdRead(storage);
    const { cache, flush, onError } = openApp(storage);
    cache.set('a', 'during the restore');
    answer();
    await flush();
    cache.set('a', 'after it');
    await cache.invalidate();
    cache.remove('a');
    await flush();
    expect([...storage.texts.values()]).toEqual([newer]);
    expect(onError).not.toHaveBeenCalled();

    cache.clear();
    await flush();
    expect(storage.texts.size).toBe(0);
  });

  it('leaves other names and other apps alone, even on clear()', async () => {
    const storage = await storageWith({ a: 1 }, { name: 'app:2' });
    storage.texts.set('app', 'dark').set('app:theme', '{');
    const before = [...storage.texts];
    const { cache, flush, onError } = openApp(storage, { name: 'app' });
    expect(cache.entries()).toEqual([]);
    cache.clear();
    await flush();
    expect([...storage.texts]).toEqual(before);
    expect(onError).not.toHaveBeenCalled();
  });
});

describe('an updater for an entry that is only stored', () => {
  const append = (old: number[] = []) => [...old, 3];

  async function openWithEvictedList() {
    const storage = await storageWith({ list: [1, 2] });
    const app = openApp(storage, {}, { maxEntries: 1 });
    app.cache.set('other', 0);
    expect(app.cache.get('list')).toBeUndefined();
    return { ...app, storage };
  }

  it('builds on the stored value in set', async () => {
    const { cache, flush, storage } = await openWithEvictedList();
    cache.set('list', append);
    await flush();

    expect(afterReload(storage).list).toEqual([1, 2, 3]);
  });

  it('does not build on a value that is being removed', async () => {
    const { cache } = await openWithEvictedList();
    const update = vi.fn(append);
    cache.subscribe(({ type }) => type === 'remove' && cache.set('list', update));
    cache.remove([]);

    expect(update.mock.calls).toEqual([[undefined]]);
  });

  it('builds on the stored value in a draft', async () => {
    const { cache } = await openWithEvictedList();
    void mutate(() => new Promise(() => {}), {
      cache,
      optimistic: (draft) => draft.set('list', append),
    });

    expect(cache.get('list')).toEqual([1, 2, 3]);
  });
});
