import { createCache } from 'react-keyed-cache/core';
import { persist, webStorage } from 'react-keyed-cache/persist';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { versionLoader } from '../support/loader';
import {
  afterReload,
  BATCH_DELAY,
  holdWrite,
  idOf,
  memoryStorage,
  openApp,
  reportsOf,
  RESTORE_WAIT,
  stale,
  STORAGE_TIMEOUT,
  storageWith,
  unreadableDate,
  type MemoryStorage,
} from './support';

beforeEach(fakeClock);

const quotaError = new DOMException('Full', 'QuotaExceededError');
const never = () => new Promise<never>(() => {});
const fail = (): never => {
  throw new DOMException('Blocked', 'SecurityError');
};

function limitTexts(storage: MemoryStorage, length: number) {
  storage.set.mockImplementation((id, text) => {
    if (text.length > length) throw quotaError;
    storage.texts.set(id, text);
  });
}

describe('a damaged record', () => {
  it.each<[string, (text: string, other: string) => unknown]>([
    ['cut off in its value', (text) => text.slice(0, -3)],
    ['cut off after its header', (text) => text.split('\n')[0]],
    ['empty', () => ''],
    ['foreign text', () => 'dark'],
    ['foreign JSON', () => '{"theme":"dark"}'],
    ['null', () => 'null'],
    ['no text at all', () => ({ theme: 'dark' })],
    ['missing', () => undefined],
    ['of a wrong field type', (text) => text.replace('"tags":[]', '"tags":[1]')],
    ["another key's", (_, other) => other],
  ])('that is %s is reported once and deleted, and costs nothing else', async (_, damage) => {
    const storage = await storageWith({ bad: 'some value', good: 2 });
    const { texts } = storage;
    texts.set(idOf('bad'), damage(texts.get(idOf('bad'))!, texts.get(idOf('good'))!) as string);
    const { cache, flush, onError } = openApp(storage);
    await cache.invalidate('unrelated');
    await flush();

    expect(cache.entries().map(({ value }) => value)).toEqual([2]);
    expect([...texts.keys()]).toEqual([idOf('good')]);
    expect(onError).toHaveBeenCalledTimes(1);
    expect(onError.mock.calls[0][0].message).toContain(`${idOf('bad')} is damaged`);
  });
});

it('reports a record that cannot be read here with its key, and restores the others', async () => {
  const storage = await storageWith({ date: unreadableDate(), good: 2 });
  const app = openApp(storage);
  expect(app.cache.entries().map(({ value }) => value)).toEqual([2]);
  expect(reportsOf(app)).toEqual([[expect.stringContaining('["date"]'), ['date']]]);
});

describe('a value that cannot be serialized', () => {
  it('is reported once with its key and place, and stays in memory', async () => {
    const storage = await storageWith({ bad: 'outdated' });
    const { cache, flush, onError } = openApp(storage);
    for (const count of [1, 2]) {
      cache.set('bad', { count, nested: { run() {} } });
      cache.set('good', count);
      await flush();
    }
    expect(cache.get('bad')).toMatchObject({ count: 2 });
    expect(afterReload(storage)).toEqual({ good: 2 });
    expect(onError.mock.calls).toEqual([[expect.any(Error), ['bad']]]);
    expect(onError.mock.calls[0][0].message).toContain('value.nested.run');
  });
});

describe('a full storage', () => {
  it('is reported once, keeps the other records, and is tried again by flush()', async () => {
    const storage = await storageWith({ kept: 1 });
    limitTexts(storage, 500);
    const { cache, flush, onError } = openApp(storage);
    const big = 'x'.repeat(1000);
    for (const key of ['big', 'bigger']) {
      cache.set(key, big);
      cache.set('small', key);
      await advance(BATCH_DELAY);
    }
    expect(onError.mock.calls).toEqual([[quotaError, ['big']]]);
    expect(cache.get('big')).toBe(big);
    expect(afterReload(storage)).toEqual({ kept: 1, small: 'bigger' });

    storage.set.mockClear();
    await advance(MINUTE);
    expect(storage.set).not.toHaveBeenCalled();
    limitTexts(storage, Infinity);
    await flush();
    expect(afterReload(storage)).toMatchObject({ big, bigger: big });
  });

  it('marks the record that it could not replace', async () => {
    const storage = await storageWith({ a: 'old' });
    limitTexts(storage, 500);
    const { cache, flush } = openApp(storage);
    cache.set('a', 'x'.repeat(1000));
    await flush();
    expect(afterReload(storage)).toEqual({ a: stale('old') });
  });

  it('deletes the record that it could not mark as invalidated, and no other', async () => {
    const storage = await storageWith({ invalidated: 1, written: 2 });
    limitTexts(storage, 0);
    const { cache, flush } = openApp(storage);
    await cache.invalidate('invalidated');
    cache.set('written', 3);
    await flush();
    expect(afterReload(storage)).toEqual({ written: 2 });
  });
});

describe('a storage that fails', () => {
  it.each([
    ['throws', fail],
    ['rejects', async () => fail()],
  ])('is reported once if it %s at every call', async (_, call) => {
    const { cache, ready, flush, onError } = openApp({ entries: call, set: call, delete: call });
    await ready;
    expect(await cache.fetch('a', versionLoader())).toBe('v1');
    await flush();
    cache.clear();
    await flush();
    expect(onError.mock.calls).toMatchObject([[{ name: 'SecurityError' }, undefined]]);
  });

  it('is reported once if it never answers, and holds up nothing for good', async () => {
    const { cache, ready, flush, onError } = openApp({ entries: never, set: never, delete: never });
    const read = cache.fetch('a', versionLoader());
    await advance(RESTORE_WAIT);
    await ready;
    expect(await read).toBe('v1');
    const flushed = flush();
    await advance(2 * STORAGE_TIMEOUT);
    await flushed;
    expect(onError.mock.calls).toMatchObject([[{ name: 'TimeoutError' }, undefined]]);
  });

  it('has a write undone that lands long after clear() and flush()', async () => {
    const storage = memoryStorage();
    const { cache, flush } = openApp(storage);
    const land = holdWrite(storage);
    cache.set('a', 'private');
    await advance(BATCH_DELAY);
    cache.clear();
    await Promise.all([flush(), advance(MINUTE)]);
    land();
    await advance(BATCH_DELAY);
    expect(storage.texts.size).toBe(0);
  });

  it('keeps its records and the invalidations until it can be read', async () => {
    const storage = await storageWith({ a: 1, b: 2 });
    storage.entries.mockImplementationOnce(fail).mockImplementationOnce(fail);
    const { cache, flush } = openApp(storage);
    await cache.invalidate('a');
    await flush();
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
    await flush();
    expect(storage.texts.size).toBe(2);
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
    expect(cache.get('b')).toBe(2);
  });

  it('has a failed delete tried again by flush()', async () => {
    const storage = await storageWith({ a: 1 });
    storage.delete.mockImplementation(fail);
    const { cache, flush } = openApp(storage);
    cache.clear();
    await flush();
    expect(await cache.fetch('a', () => Promise.reject('loaded')).catch(String)).toBe('loaded');
    storage.delete.mockImplementation((id) => storage.texts.delete(id));
    await flush();
    expect(storage.texts.size).toBe(0);
  });

  it('is reported when the browser refuses to hand out localStorage', async () => {
    const { flush, onError } = openApp(webStorage(fail));
    await flush();
    expect(onError.mock.calls).toMatchObject([[{ name: 'SecurityError' }, undefined]]);
  });

  it('is reported when a page has no IndexedDB', async () => {
    const onError = vi.fn();
    const { ready, stop } = persist({ include: [[]], cache: createCache({ onError }) });
    await ready;
    stop();
    expect(onError).toHaveBeenCalledTimes(1);
    expect(onError.mock.calls[0][0].message).toContain('indexedDB');
  });
});

describe('a predicate that throws', () => {
  const picky = (key: readonly unknown[]) => key[0] === 'good' || fail();

  it('in include is reported once, and the other entries are stored', async () => {
    const storage = memoryStorage();
    const { cache, flush, onError } = openApp(storage, { include: [picky] });
    for (const key of ['bad', 'good', 'worse']) cache.set(key, 1);
    await flush();
    expect(afterReload(storage)).toEqual({ good: 1 });
    expect(onError).toHaveBeenCalledTimes(1);
  });

  it('on a record counts as a match, so that no invalidation is lost', async () => {
    const storage = await storageWith({ bad: 1, good: 2 });
    const { cache, flush, onError } = openApp(storage, {}, { maxEntries: 0 });
    await cache.invalidate(picky);
    await flush();
    expect(afterReload(storage)).toEqual({ bad: stale(1), good: stale(2) });
    expect(onError).toHaveBeenCalledTimes(1);
  });
});

it('does not let refused writes push the stored records past the bounds', async () => {
  const storage = await storageWith({ a: 1, b: 2 });
  const { cache, flush } = openApp(storage, { maxRecords: 3 });
  storage.set.mockRejectedValue(new DOMException('Full', 'QuotaExceededError'));
  for (const key of ['c', 'd', 'e']) {
    cache.set(key, 0);
    await flush();
  }

  expect(afterReload(storage)).toEqual({ a: 1, b: 2 });
});

it('makes room for a new value of a key whose last write was refused', async () => {
  const storage = await storageWith({ a: 1 });
  const { cache, flush } = openApp(storage, { maxRecords: 2 });
  storage.set.mockRejectedValueOnce(new DOMException('Full', 'QuotaExceededError'));
  cache.set('b', 'refused');
  await flush();
  cache.set('b', 2);
  cache.set('c', 3);
  await flush();

  expect(afterReload(storage)).toEqual({ b: 2, c: 3 });
});
