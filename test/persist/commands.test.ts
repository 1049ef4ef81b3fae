import { createCache, type Filter } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { versionLoader } from '../support/loader';
import {
  afterReload,
  BATCH_DELAY,
  holdRead,
  holdWrite,
  idOf,
  memoryStorage,
  openApp,
  RESTORE_WAIT,
  stale,
  storageWith,
} from './support';

beforeEach(fakeClock);

const values = { 'todos/1': 'hit', 'users/1': 'other' };
const tagByValue = { tags: (value: unknown) => [`is-${value}`] };

const filters: Array<[string, Filter]> = [
  ['a prefix', 'todos'],
  ['an exact key', { key: ['todos', '1'], exact: true }],
  ['a tag', { tag: 'is-hit' }],
  ['a predicate on the key', (key) => key[0] === 'todos'],
  ['a predicate on the value', (_, { value }) => value === 'hit'],
];

/** Each opens an app for which `values` are stored, and returns a way to let the storage answer. */
const situations = {
  async 'in memory'() {
    const storage = await storageWith(values, {}, tagByValue);
    return { storage, ...openApp(storage), answer() {} };
  },
  async evicted() {
    const opened = await situations['in memory']();
    await advance(10 * MINUTE);
    expect(opened.cache.entries()).toEqual([]);
    return opened;
  },
  async 'stored by another tab since'() {
    const storage = memoryStorage();
    const app = openApp(storage);
    const { texts } = await storageWith(values, {}, tagByValue);
    texts.forEach((text, id) => storage.texts.set(id, text));
    return { storage, ...app, answer() {} };
  },
  async 'being restored'() {
    const storage = await storageWith(values, {}, tagByValue);
    const answer = holdRead(storage);
    return { storage, ...openApp(storage), answer };
  },
  async 'being restored past the bound'() {
    const opened = await situations['being restored']();
    await advance(RESTORE_WAIT);
    return opened;
  },
};

describe.each(Object.entries(situations))('an entry that is %s', (_, open) => {
  it.each(filters)('is invalidated by %s', async (_, filter) => {
    const { storage, cache, flush, answer } = await open();
    void cache.invalidate(filter);
    await advance(BATCH_DELAY);
    answer();
    await flush();
    expect(afterReload(storage)).toEqual({ 'todos/1': stale('hit'), 'users/1': 'other' });
    expect(await cache.fetch(['todos', '1'], versionLoader())).toBe('v1');
    expect(await cache.fetch(['users', '1'], versionLoader())).toBe('other');
  });

  it.each(filters)('is removed by %s', async (_, filter) => {
    const { storage, cache, flush, answer } = await open();
    cache.remove(filter);
    answer();
    await flush();
    expect(afterReload(storage)).toEqual({ 'users/1': 'other' });
    expect(await cache.fetch(['todos', '1'], versionLoader())).toBe('v1');
  });

  it('is gone after clear() and flush(), and what is written next stays', async () => {
    const { storage, cache, flush, answer } = await open();
    cache.set('queued', 1);
    cache.clear();
    cache.set(['users', '1'], 'next user');
    const flushed = flush();
    await advance(RESTORE_WAIT);
    answer();
    await flushed;
    expect(afterReload(storage)).toEqual({ 'users/1': 'next user' });
    expect(cache.entries().map(({ value }) => value)).toEqual(['next user']);
  });

  it('is left as it is by cancel()', async () => {
    const { storage, cache, flush, answer } = await open();
    cache.cancel();
    answer();
    await flush();
    expect(afterReload(storage)).toEqual(values);
  });
});

describe('invalidation', () => {
  it('counts from before persist() was called', async () => {
    const storage = await storageWith(values);
    const cache = createCache();
    await cache.invalidate('todos');
    await openApp(storage, { cache }).flush();
    expect(cache.entries('todos')).toMatchObject([{ value: 'hit', isInvalidated: true }]);
    expect(afterReload(storage)).toEqual({ 'todos/1': stale('hit'), 'users/1': 'other' });
  });

  it('makes a read that waits for the restore load', async () => {
    const { cache, answer } = await situations['being restored']();
    const read = cache.fetch(['todos', '1'], versionLoader());
    void cache.invalidate({ tag: 'is-hit' });
    answer();
    expect(await read).toBe('v1');
  });

  it('is lifted by the reload', async () => {
    const { storage, cache, flush } = await situations['in memory']();
    await cache.invalidate('todos');
    await cache.fetch(['todos', '1'], versionLoader());
    await flush();
    expect(afterReload(storage)['todos/1']).toBe('v1');
  });

  it('finds an evicted entry by a tag that only a later reader gave it', async () => {
    const storage = await storageWith({ a: 1 });
    const { cache, flush } = openApp(storage);
    await cache.fetch('a', versionLoader(), { tags: ['late'] });
    await advance(10 * MINUTE);
    await cache.invalidate({ tag: 'late' });
    await flush();
    expect(afterReload(storage)).toEqual({ a: stale(1) });
  });

  it('asks a predicate about the entry in memory rather than about its record', async () => {
    const { storage, cache, flush } = await situations['in memory']();
    cache.watch(['users', '1'], () => {});
    cache.remove((_, { readers }) => readers === 0);
    await flush();
    expect(afterReload(storage)).toEqual({ 'users/1': 'other' });
  });

  it('leaves what another tab has reloaded since', async () => {
    const storage = await storageWith({ a: 'old' });
    const [first, second] = [openApp(storage), openApp(storage)];
    await first.cache.invalidate('a');
    await advance(1);
    second.cache.set('a', 'new');
    await second.flush();
    await first.flush();
    expect(afterReload(storage)).toEqual({ a: 'new' });
  });

  it('does not bring back a record that another tab has deleted', async () => {
    const storage = await storageWith({ a: 1 });
    const [first, second] = [openApp(storage), openApp(storage)];
    second.cache.clear();
    await second.flush();
    await first.cache.invalidate();
    await first.flush();
    expect(storage.texts.size).toBe(0);
  });

  it('reads the storage once for a burst, and not at all for keys outside include', async () => {
    const storage = await storageWith(values);
    const { cache } = openApp(storage, { include: ['todos'] });
    storage.entries.mockClear();
    await cache.invalidate('search');
    await advance(BATCH_DELAY);
    expect(storage.entries).not.toHaveBeenCalled();
    for (let id = 0; id < 50; id++) void cache.invalidate(['todos', id]);
    await advance(BATCH_DELAY * 5);
    expect(storage.entries).toHaveBeenCalledTimes(1);
  });

  it('survives thousands of others during the restore, which remove nothing more', async () => {
    const { storage, cache, flush, answer } = await situations['being restored']();
    void cache.invalidate('todos');
    for (let id = 0; id < 3000; id++) void cache.invalidate(['search', id]);
    cache.remove('search');
    answer();
    await flush();
    expect(afterReload(storage)['todos/1']).toEqual(stale('hit'));
    expect(storage.texts.size).toBe(2);
  });

  it('is not misled by a key array that the caller changes afterwards', async () => {
    const { storage, cache, flush, answer } = await situations['being restored']();
    const key = ['todos'];
    void cache.invalidate(key);
    key[0] = 'users';
    answer();
    await flush();
    expect(afterReload(storage)).toEqual({ 'todos/1': stale('hit'), 'users/1': 'other' });
  });
});

describe('removal', () => {
  it('does not bring the record back for a key that is watched outside React', async () => {
    const { cache, flush } = openApp(memoryStorage());
    await cache.fetch('a', versionLoader());
    await flush();
    cache.watch('a', () => {});
    cache.remove('a');
    await advance(1000);
    expect(cache.get('a')).toBe('v2');
  });
  it.each(['clear', 'remove'] as const)('%s outlasts a write that lands after it', async (call) => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    const land = holdWrite(storage);
    cache.set('a', 'private');
    await advance(BATCH_DELAY);
    cache[call]('a');
    const flushed = flush();
    await advance(BATCH_DELAY);
    land();
    await flushed;
    expect(storage.texts.size).toBe(0);
  });

  it('a record deleted during a slow read does not come back with its answer', async () => {
    const storage = await storageWith({ a: 'outdated' });
    const answer = holdRead(storage);
    const { cache } = openApp(storage);
    cache.set('a', new (class Unfit {})());
    await advance(RESTORE_WAIT + BATCH_DELAY);
    expect(storage.texts.has(idOf('a'))).toBe(false);
    answer();
    await advance(10 * MINUTE);
    expect(storage.texts.size).toBe(0);
    expect(await cache.fetch('a', versionLoader())).toBe('v1');
  });

  it('clear() deletes the known records without waiting for a batch', async () => {
    const { storage, cache } = await situations['in memory']();
    cache.clear();
    expect(storage.texts.size).toBe(0);
  });

  it.each(['clear', 'remove'] as const)(
    '%s inside a listener hides the record from a read that follows at once',
    async (call) => {
      const { cache } = await situations.evicted();
      let read: Promise<string> | undefined;
      const unsubscribe = cache.subscribe(() => {
        unsubscribe();
        cache[call]('todos');
        read = cache.fetch(['todos', '1'], versionLoader());
      });
      cache.set('trigger', 1);
      expect(await read).toBe('v1');
    },
  );
});

it('spares from a removal a record that another tab has loaded since', async () => {
  const storage = memoryStorage();
  const [first, second] = [openApp(storage), openApp(storage)];
  first.cache.remove('a');
  await advance(1);
  second.cache.set('a', 'newer');
  await second.flush();
  await first.flush();

  expect(afterReload(storage)).toEqual({ a: 'newer' });
});

it('spares from clear() no record, even one that another tab has written since', async () => {
  const storage = memoryStorage();
  const [first, second] = [openApp(storage), openApp(storage)];
  const answer = holdRead(storage);
  first.cache.remove('unrelated');
  const flushed = first.flush();
  first.cache.clear();
  await advance(1);
  second.cache.set('a', 'newer');
  await second.flush();
  answer();
  await flushed;
  await first.flush();

  expect(afterReload(storage)).toEqual({});
});

it('reads the storage only after the writes of a page that is being left', async () => {
  const storage = await storageWith({ a: 1 });
  const { cache } = openApp(storage);
  storage.entries.mockClear();
  const land = holdWrite(storage);
  void cache.invalidate('a');
  dispatchEvent(new Event('pagehide'));
  await advance();
  const written = storage.set.mock.calls.map(([id]) => id);
  expect(written).toEqual([idOf('a'), expect.stringContaining(':note:')]);
  expect(storage.entries).not.toHaveBeenCalled();

  land();
  await advance();
  expect(storage.entries).toHaveBeenCalledTimes(1);
});
