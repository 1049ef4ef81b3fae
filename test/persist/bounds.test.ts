import { beforeEach, describe, expect, it } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import {
  afterReload,
  BATCH_DELAY,
  holdRead,
  holdWrite,
  memoryStorage,
  openApp,
  stale,
  storageWith,
  type MemoryStorage,
} from './support';

beforeEach(fakeClock);

const text = (letter: string) => letter.repeat(1000);
const values = { a: text('a'), b: text('b'), c: text('c') };

/** Has the storage refuse new ids while it holds this many. */
function limitCount({ set, texts }: MemoryStorage, count: number) {
  set.mockImplementation((id, text) => {
    if (!texts.has(id) && texts.size >= count) throw new DOMException('Full', 'QuotaExceededError');
    texts.set(id, text);
  });
}

describe.each([{ maxRecords: 3 }, { maxSize: 3500 }])('a storage at %j', (bound) => {
  it('loses no record to writes that fail', async () => {
    const storage = await storageWith(values);
    const { cache, flush } = openApp(storage, bound);
    storage.set.mockRejectedValue(new DOMException('Full', 'QuotaExceededError'));
    for (const key of 'defgh') cache.set(key, text(key));
    await flush();
    await flush();
    expect(afterReload(storage)).toEqual(values);
  });

  it('loses no record to a write from during the restore that fails', async () => {
    const storage = await storageWith(values);
    limitCount(storage, 3);
    const answer = holdRead(storage);
    const { cache, flush } = openApp(storage, bound);
    cache.set('d', text('d'));
    await advance(1);
    answer();
    await flush();
    expect(afterReload(storage)).toEqual(values);
  });

  it('loses no record that is marked in the batch of a write that fails', async () => {
    const storage = await storageWith(values);
    limitCount(storage, 3);
    const { cache, flush } = openApp(storage, bound);
    void cache.invalidate();
    cache.set('d', text('d'));
    await flush();
    expect(afterReload(storage)).toEqual({
      a: stale(values.a),
      b: stale(values.b),
      c: stale(values.c),
    });
  });

  it('evicts when the write has landed, with no further batch', async () => {
    const storage = await storageWith(values);
    const { cache } = openApp(storage, bound);
    const land = holdWrite(storage);
    cache.set('d', text('d'));
    await advance(BATCH_DELAY);
    expect(afterReload(storage)).toEqual(values);
    land();
    await advance();
    expect(Object.keys(afterReload(storage)).sort()).toEqual(['b', 'c', 'd']);
  });

  it('takes a refused record once there is room, and is within the bound again', async () => {
    const storage = await storageWith(values);
    limitCount(storage, 3);
    const { cache, flush } = openApp(storage, bound);
    cache.set('d', text('d'));
    await flush();
    limitCount(storage, Infinity);
    await flush();
    expect(Object.keys(afterReload(storage)).sort()).toEqual(['b', 'c', 'd']);
  });

  it('uses the room of removed and expired records in the same batch', async () => {
    const storage = await storageWith(values);
    limitCount(storage, 3);
    const { cache, flush, onError } = openApp(storage, { ...bound, maxAge: DAY });
    cache.remove('b');
    cache.set('d', text('d'));
    await flush();
    await advance(DAY);
    cache.set('e', 1);
    await flush();
    expect([afterReload(storage), onError.mock.calls]).toEqual([{ e: 1 }, []]);
  });

  it('sends no more new records than the bound holds, however many were refused', async () => {
    const storage = memoryStorage();
    limitCount(storage, 0);
    const { cache, flush } = openApp(storage, bound);
    for (const key of 'abcdefgh') {
      cache.set(key, text(key));
      await advance(BATCH_DELAY);
    }
    limitCount(storage, Infinity);
    storage.set.mockClear();
    await flush();
    expect(storage.set).toHaveBeenCalledTimes(3);
    expect(Object.keys(afterReload(storage)).sort()).toEqual(['f', 'g', 'h']);
  });
});

it('counts a write from during the restore as the most recent', async () => {
  const storage = await storageWith({ a: 1, b: 2 });
  const answer = holdRead(storage);
  const { cache, flush } = openApp(storage, { maxRecords: 2 });
  cache.set('c', 3);
  answer();
  await flush();
  expect(afterReload(storage)).toEqual({ b: 2, c: 3 });
});

it('gives no room to a value that cannot be stored', async () => {
  const storage = memoryStorage();
  const { cache, flush } = openApp(storage, { maxRecords: 1 });
  cache.set('good', 1);
  cache.set('bad', { run() {} });
  cache.remove('unrelated');
  await flush();
  expect(afterReload(storage)).toEqual({ good: 1 });
});
