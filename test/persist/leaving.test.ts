import { createCache, type Cache, type Filter } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import {
  afterReload,
  BATCH_DELAY,
  holdRead,
  holdWrite,
  idOf,
  memoryStorage,
  openApp,
  stale,
  storageWith,
  type MemoryStorage,
} from './support';

beforeEach(fakeClock);

const values = { a: 1, b: 2 };
const NOTE_ID = 'react-keyed-cache:default:note:1';
const hide = () => dispatchEvent(new Event('pagehide'));
const notesIn = ({ texts }: MemoryStorage) =>
  [...texts.keys()].filter((id) => id.includes(':note:'));

async function storedEarlier() {
  const storage = await storageWith(values, {}, { tags: (value) => [`is-${value}`] });
  await advance(1000);
  return storage;
}

/** Acts in a page whose restore never ends, and leaves it. Returns the storage as it is then. */
async function leaveAfter(act: (cache: Cache) => unknown, given?: MemoryStorage) {
  const storage = given ?? (await storedEarlier());
  holdRead(storage);
  act(openApp(storage).cache);
  hide();
  return memoryStorage(storage.texts);
}

describe('a page that is left during the restore', () => {
  const filters: Filter[] = ['a', { key: ['a'], exact: true }, { tag: 'is-1' }];

  it.each(filters)('keeps an invalidation by %j', async (filter) => {
    const storage = await leaveAfter((cache) => cache.invalidate(filter));
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
  });

  it.each(filters)('keeps a removal by %j', async (filter) => {
    expect(afterReload(await leaveAfter((cache) => cache.remove(filter)))).toEqual({ b: 2 });
  });

  it.each(['invalidate', 'remove'] as const)('widens %s by a predicate', async (call) => {
    const predicate = () => true;
    const alone = await leaveAfter((cache) => cache[call](predicate));
    expect(afterReload(alone)).toEqual({ a: stale(1), b: stale(2) });
    const withKey = await leaveAfter((cache) => cache[call]({ key: ['a'], predicate }));
    expect(afterReload(withKey)).toEqual({ a: stale(1), b: 2 });
  });

  it('keeps clear(), for any format, and nothing is left after the next visit', async () => {
    const earlier = await storedEarlier();
    earlier.texts.set(idOf('newer'), '{"format":2}');
    const storage = await leaveAfter((cache) => cache.clear(), earlier);
    const { cache, flush } = openApp(storage);
    await flush();
    expect([cache.entries(), storage.texts.size]).toEqual([[], 0]);
  });

  it('keeps clear() though the clock is then set back', async () => {
    const storage = await leaveAfter((cache) => cache.clear());
    vi.setSystemTime(Date.now() - DAY);
    expect(afterReload(storage)).toEqual({});
  });

  it('keeps clear() for a record that is dated in the future', async () => {
    const earlier = await storedEarlier();
    vi.setSystemTime(Date.now() - DAY);
    const storage = await leaveAfter((cache) => cache.clear(), earlier);
    await advance(1000);
    expect(afterReload(storage)).toEqual({});
  });

  it('keeps a set', async () => {
    const storage = await leaveAfter((cache) => cache.set('a', 3));
    expect(afterReload(storage)).toEqual({ a: 3, b: 2 });
  });

  it.each([
    ['a value', 3, { a: stale(1), b: 2 }],
    ['a value outside include', 'private', { b: 2 }],
  ])('outdates the old record for %s that is never written', async (_, value, expected) => {
    const storage = await storedEarlier();
    holdRead(storage);
    openApp(storage, { include: [(_, info) => info.value !== 'private'] }).cache.set('a', value);
    await advance();
    expect(afterReload(storage)).toEqual(expected);
  });

  it('keeps an invalidation from before persist(), with no pagehide', async () => {
    const [storage, cache] = [await storedEarlier(), createCache()];
    holdRead(storage);
    void cache.invalidate('a');
    openApp(storage, { cache });
    await advance();
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
  });

  it('keeps what several such pages did', async () => {
    const first = await leaveAfter((cache) => cache.invalidate('a'));
    const second = await leaveAfter((cache) => cache.remove('b'), first);
    expect(afterReload(second)).toEqual({ a: stale(1) });
  });

  it('is not held up by a filter with a __proto__ property', async () => {
    const storage = await leaveAfter((cache) => {
      void cache.invalidate([JSON.parse('{"__proto__":1}')]);
      void cache.invalidate('a');
    });
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
  });

  it('keeps one small note for thousands of calls, and the removal among them', async () => {
    const storage = await storedEarlier();
    holdRead(storage);
    const { cache } = openApp(storage);
    void cache.invalidate('a');
    cache.remove('b');
    for (let id = 0; id < 3000; id++) {
      void cache.invalidate(['search', id]);
      if (id % 500 === 0) await advance();
    }
    await advance();
    expect(afterReload(storage)).toEqual({ a: stale(1) });
    expect(notesIn(storage)).toHaveLength(1);
    expect(storage.texts.get(notesIn(storage)[0])!.length).toBeLessThan(10_000);
  });
});

it.each(['invalidate', 'remove', 'clear'] as const)(
  "%s reaches another tab's record though the page is left before the next batch",
  async (call) => {
    const storage = memoryStorage();
    const [first, second] = [openApp(storage), openApp(storage)];
    second.cache.set('a', 1);
    await second.flush();
    void first.cache[call]('a');
    hide();
    expect(afterReload(storage)).toEqual(call === 'invalidate' ? { a: stale(1) } : {});
  },
);

describe.each(['invalidate', 'remove', 'clear'] as const)('%s after the restore', (call) => {
  const expected = { invalidate: { a: stale(1), b: 2 }, remove: { b: 2 }, clear: {} }[call];

  /** Has every write and delete of a record end as told. Notes are still stored. */
  function spoilRecords({ texts, set, delete: remove }: MemoryStorage, end: () => Promise<never>) {
    set.mockImplementation((id, text) => (id.includes(':note:') ? texts.set(id, text) : end()));
    remove.mockImplementation((id) => (id.includes(':note:') ? texts.delete(id) : end()));
  }

  it('outlasts a page that is left while its writes are on their way', async () => {
    const storage = await storedEarlier();
    const { cache } = openApp(storage);
    spoilRecords(storage, () => new Promise(() => {}));
    void cache[call]('a');
    await advance(BATCH_DELAY + 50);
    hide();
    expect(afterReload(storage)).toEqual(expected);
  });

  it('holds after flush, though the records cannot be changed', async () => {
    const storage = await storedEarlier();
    const { cache, flush } = openApp(storage);
    spoilRecords(storage, () => Promise.reject(new Error('Busy')));
    void cache[call]('a');
    await flush();
    expect(afterReload(storage)).toEqual(expected);
  });
});

describe('a page whose last writes are dropped as it goes', () => {
  /** Acts in a restored page. From then on the storage takes notes, and loses all else. */
  async function loseWrites(act: (cache: Cache) => unknown, end = () => new Promise(() => {})) {
    const storage = await storedEarlier();
    const { cache } = openApp(storage, { include: [(_, info) => info.value !== 'private'] });
    storage.set.mockImplementation((id, text) =>
      id.includes(':note:') ? storage.texts.set(id, text) : end(),
    );
    storage.delete.mockImplementation(end);
    await act(cache);
    hide();
    return afterReload(storage);
  }

  it.each([0, BATCH_DELAY])('marks the old record of a value set %i ms before', async (wait) => {
    const setAndWait = (cache: Cache) => (cache.set('a', 3), wait && advance(wait));
    expect(await loseWrites(setAndWait)).toEqual({ a: stale(1), b: 2 });
  });

  it('marks the old record of a value that the storage has refused', async () => {
    const setAndWait = (cache: Cache) => (cache.set('a', 3), advance(BATCH_DELAY));
    const refuse = () => Promise.reject(new Error('Connection lost'));
    expect(await loseWrites(setAndWait, refuse)).toEqual({ a: stale(1), b: 2 });
  });

  it('deletes the old record of a value that has left include', async () => {
    expect(await loseWrites((cache) => cache.set('a', 'private'))).toEqual({ b: 2 });
  });

  it('leaves a value fresh if its write does land, and then deletes the note', async () => {
    const storage = await storedEarlier();
    const land = holdWrite(storage);
    openApp(storage).cache.set('a', 3);
    hide();
    const notes = notesIn(storage).map((id) => [id, storage.texts.get(id)!] as const);
    land();
    await advance();
    expect([notes.length, notesIn(storage)]).toEqual([1, []]);
    expect(afterReload(memoryStorage([...storage.texts, ...notes]))).toEqual({ a: 3, b: 2 });
  });
});

describe('a note', () => {
  it('is written once for all the sets of one task', async () => {
    const storage = await storedEarlier();
    holdRead(storage);
    const { cache } = openApp(storage);
    for (let id = 0; id < 50; id++) await Promise.resolve(cache.set(['row', id], id));
    await advance();
    expect(storage.set.mock.calls.map(([id]) => id)).toEqual(notesIn(storage));
    expect(notesIn(storage)).toHaveLength(1);
  });
  it.each(['invalidate', 'remove', 'clear'] as const)('of %s spares later values', async (call) => {
    const storage = await leaveAfter((cache) => cache[call]('a'));
    await advance(1);
    (await storageWith({ a: 'later' })).texts.forEach((text, id) => storage.texts.set(id, text));
    expect(afterReload(storage).a).toBe('later');
  });

  it('is deleted by the next visit, once the marks have landed', async () => {
    const storage = await leaveAfter((cache) => cache.invalidate('a'));
    const land = holdWrite(storage);
    openApp(storage);
    await advance(BATCH_DELAY);
    expect(afterReload(storage)).toEqual({ a: stale(1), b: 2 });
    land();
    await advance();
    expect([notesIn(storage), afterReload(storage)]).toEqual([[], { a: stale(1), b: 2 }]);
  });

  it('stays while a record that it removes cannot be deleted', async () => {
    const storage = await leaveAfter((cache) => cache.remove('a'));
    storage.delete.mockRejectedValueOnce(new Error('Busy'));
    const { flush } = openApp(storage);
    await flush();
    expect(afterReload(storage)).toEqual({ b: 2 });
    await flush();
    expect([...storage.texts.keys()]).toEqual([idOf('b')]);
  });

  it.each(['a', 'unstored'])('for %s is deleted by a page that stays', async (key) => {
    const storage = await storedEarlier();
    const answer = holdRead(storage);
    void openApp(storage).cache.invalidate(key);
    await advance();
    answer();
    await advance(BATCH_DELAY * 3);
    expect([...storage.texts.keys()]).toEqual([idOf('a'), idOf('b')]);
  });

  it('is not written once the restore has ended, or on hiding with nothing to tell', async () => {
    const storage = await storedEarlier();
    const { cache, flush } = openApp(storage);
    await cache.invalidate('a');
    await flush();
    hide();
    expect(storage.set.mock.calls.map(([id]) => id)).toEqual([idOf('a')]);
  });

  it('is left by an open tab for the next restore, unless that tab logs out', async () => {
    const storage = await storedEarlier();
    const open = openApp(storage);
    await leaveAfter((cache) => cache.invalidate('a'), storage);
    await open.cache.invalidate('b');
    await open.flush();
    expect(afterReload(storage)).toEqual({ a: stale(1), b: stale(2) });
    open.cache.clear();
    await open.flush();
    expect(storage.texts.size).toBe(0);
  });

  it('is not lost to a tab that is applying an earlier note of the same page', async () => {
    const storage = await storedEarlier();
    holdRead(storage);
    const { cache } = openApp(storage);
    void cache.invalidate('a');
    await advance();
    const other = openApp(storage);
    cache.remove('b');
    await advance();
    await other.flush();
    expect(afterReload(storage)).toEqual({ a: stale(1) });
  });

  it('opens in the format that the manual shows', async () => {
    const storage = await storedEarlier();
    const commands = `[[1],[2,3,4],"remove",${Date.now()},{"key":5},[6],"a"]`;
    storage.texts.set(NOTE_ID, `{"format":1}\n${commands}`);
    expect(afterReload(storage)).toEqual({ b: 2 });
  });

  it.each(['', '{"format":1}', '{"format":1}\n[[1', '{"format":1}\n[[1],"a"]'])(
    'that is damaged to %j is reported once, and invalidates everything',
    async (text) => {
      const storage = await storedEarlier();
      storage.texts.set(NOTE_ID, text);
      const { flush, onError } = openApp(storage);
      await flush();
      expect([notesIn(storage), afterReload(storage)]).toEqual([[], { a: stale(1), b: stale(2) }]);
      expect(onError).toHaveBeenCalledTimes(1);
    },
  );

  it('of a newer format is left alone', async () => {
    const storage = await storedEarlier();
    storage.texts.set(NOTE_ID, '{"format":2}\nanything');
    const { flush, onError } = openApp(storage);
    await flush();
    expect([notesIn(storage), onError.mock.calls]).toEqual([[NOTE_ID], []]);
  });
});
