import {
  cache as moduleCache,
  createCache,
  dehydrate,
  hydrate,
  hydrateStream,
  mutate,
  parseSnapshot,
  serializeSnapshot,
  type Snapshot,
} from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { deferred } from '../support/deferred';
import { failingLoader, manualLoader } from '../support/loader';

beforeEach(fakeClock);

function snapshotOf(values: Record<string, unknown>) {
  const source = createCache();
  for (const [key, value] of Object.entries(values)) source.set(key, value);
  return dehydrate(source);
}

const throughText = (snapshot: Snapshot) => parseSnapshot(serializeSnapshot(snapshot));

describe('dehydrate', () => {
  it('carries a version, and ages rather than times', async () => {
    const source = createCache();
    await source.fetch(['user', 1], async () => 'one', { tags: ['people'] });
    await advance(1500);
    source.set('stale', undefined);
    await source.invalidate('stale');

    expect(dehydrate(source)).toStrictEqual({
      version: 1,
      id: expect.any(String),
      entries: [
        { key: ['stale'], value: undefined, age: 0, isInvalidated: true },
        { key: ['user', 1], value: 'one', age: 1500, tags: ['people'] },
      ],
    });
  });

  it('leaves out errors, optimistic changes and what the filter does not match', async () => {
    const source = createCache();
    source.set(['kept', 'count'], 1);
    source.set('other', 2);
    await source.fetch(['kept', 'failed'], failingLoader(new Error('secret'))).catch(() => {});
    void mutate(() => deferred().promise, {
      cache: source,
      optimistic: (draft) => draft.set(['kept', 'count'], () => 100),
    });

    expect(source.get(['kept', 'count'])).toBe(100);
    expect(dehydrate(source, 'kept').entries).toEqual([
      { key: ['kept', 'count'], value: 1, age: 0 },
    ]);
  });
});

describe('hydrate', () => {
  it('writes values with their age and tags, whatever the clock says', async () => {
    const source = createCache();
    await source.fetch('key', async () => 'value', { tags: ['label'] });
    await advance(4000);
    const snapshot = throughText(dehydrate(source));
    vi.setSystemTime(Date.now() + 60 * MINUTE);
    const target = createCache({ ttl: 5000 });
    const heard = vi.fn();
    target.subscribe(heard);
    hydrate(target, snapshot);

    expect(target.entries({ tag: 'label' })).toMatchObject([{ expiresAt: Date.now() + 1000 }]);
    expect(heard.mock.calls).toEqual([[{ type: 'set', key: ['key'], cause: 'hydrate' }]]);
  });

  it('replaces an older value and keeps a newer one', async () => {
    const [source, target] = [createCache(), createCache()];
    target.set('older', 'own');
    await advance(10);
    source.set('older', 'sent');
    source.set('newer', 'sent');
    await advance(10);
    target.set('newer', 'own');
    await advance(10);
    hydrate(target, dehydrate(source));

    expect([target.get('older'), target.get('newer')]).toEqual(['sent', 'own']);
  });

  it('undoes no write, removal or clear when applied again, even as a copy', async () => {
    const snapshot = snapshotOf({ written: 'old', removed: 'old' });
    const target = createCache();
    hydrate(target, snapshot);
    target.set('written', 'new');
    target.remove('removed');
    await advance(1000);
    hydrate(target, throughText(snapshot));
    expect([target.get('written'), target.get('removed')]).toEqual(['new', undefined]);

    target.clear();
    hydrate(target, JSON.parse(JSON.stringify(snapshot)));
    expect(target.entries()).toEqual([]);
  });

  it('keeps a value for its first reader at any gcTime and maxEntries, within a bound', async () => {
    const target = createCache({ gcTime: 0, maxEntries: 0 });
    hydrate(target, snapshotOf({ key: 1 }));
    await advance(15_000);
    expect(target.get('key')).toBe(1);
    await advance(16_000);
    expect(target.entries()).toEqual([]);
  });

  it('reports a tags function that throws, and applies the rest', () => {
    const onError = vi.fn();
    const target = createCache({ onError, tags: (value) => [(value as string).trim()] });
    hydrate(target, snapshotOf({ bad: null, good: 'text' }));

    expect(target.get('good')).toBe('text');
    expect(onError.mock.calls).toEqual([[expect.any(TypeError), ['bad']]]);
  });

  const sound = { key: ['sound'], value: 1, age: 0 };
  const withEntry = (entry: unknown) => ({ version: 1, id: 'id', entries: [sound, entry] });

  it.each<[unknown, RegExp]>([
    [null, /damaged: it is not an object/],
    ['{}', /parseSnapshot/],
    [{ id: 'id', entries: [sound] }, /no version/],
    [{ ...withEntry(sound), version: 2 }, /format version 2.*reads version 1/],
    [{ version: 1, entries: [sound] }, /no id/],
    [{ version: 1, id: 'id' }, /no entries/],
    [withEntry(null), /entries\[1\] has no key/],
    [withEntry({ ...sound, key: [() => {}] }), /entries\[1\] has an invalid key/],
    [withEntry({ key: ['key'], age: 0 }), /no value/],
    [withEntry({ ...sound, age: -1 }), /invalid age/],
    [withEntry({ ...sound, age: NaN }), /invalid age/],
    [withEntry({ ...sound, tags: [1] }), /invalid tags/],
    [withEntry({ ...sound, isInvalidated: 'yes' }), /invalid flag/],
    [
      { ...withEntry(sound), pending: [{ key: ['key'], promise: {} }] },
      /pending\[0\] has no promise/,
    ],
  ])('refuses %j and leaves the store untouched', (snapshot, message) => {
    const target = createCache();

    expect(() => hydrate(target, snapshot as Snapshot)).toThrow(message);
    expect(target.stats().entries).toBe(0);
  });
});

describe('a pending load', () => {
  function handOver() {
    const [source, target] = [createCache(), createCache()];
    const [server, browser] = [manualLoader(), manualLoader()];
    void source.prefetch('key', server.load);
    const snapshot = dehydrate(source);
    hydrate(target, snapshot);
    return { target, snapshot, server: server.call(0), browser };
  }

  it('stands in for the load of a reader, at any ttl', async () => {
    const { target, server, browser } = handOver();
    const fetched = target.fetch('key', browser.load, { ttl: 0 });
    await advance(MINUTE);
    server.resolve('sent');

    expect([await fetched, browser.calls]).toEqual(['sent', []]);
  });

  it('leaves the load to the reader if it fails, and carries no error', async () => {
    const { target, snapshot, server, browser } = handOver();
    void target.fetch('key', browser.load);
    server.reject(new Error('secret'));
    await advance();

    expect([await snapshot.pending![0]!.promise, browser.calls.length]).toEqual([null, 1]);
  });

  it.each([
    ['rejects', () => Promise.reject(new Error('connection lost')), 0],
    ['brings nonsense', () => Promise.resolve('nonsense'), 1],
  ])('leaves the load to the reader if its promise %s', async (_, promise, reports) => {
    const onError = vi.fn();
    const target = createCache({ onError });
    const pending = [{ key: ['key'], promise: promise() as never }];
    hydrate(target, { version: 1, id: 'id', entries: [], pending });

    expect(await target.fetch('key', async () => 'own')).toBe('own');
    expect(onError).toHaveBeenCalledTimes(reports);
  });

  it.each([
    ['a write', (target: typeof moduleCache) => target.set('key', 'own'), 'own'],
    ['a removal', (target: typeof moduleCache) => target.remove('key'), undefined],
    ['clear()', (target: typeof moduleCache) => target.clear(), undefined],
    ['a removal of something else', (target: typeof moduleCache) => target.remove('other'), 'sent'],
  ])('respects %s made while it was on its way', async (_, change, expected) => {
    const { target, server } = handOver();
    change(target);
    await advance(10);
    server.resolve('sent');
    await advance();

    expect(target.get('key')).toBe(expected);
  });

  it.each([1, 500])('arrives stale after its invalidation, the first of %i', async (count) => {
    const { target, server } = handOver();
    for (let index = 0; index < count; index++) void target.invalidate(index ? ['other'] : 'key');
    server.resolve('sent');
    await advance();

    expect(target.entries()).toMatchObject([{ value: 'sent', isInvalidated: true }]);
  });

  it.each(['invalidate', 'cancel', 'remove'] as const)(
    'is not waited for after %s',
    async (method) => {
      const { target } = handOver();
      void target[method]('key');

      expect(await target.fetch('key', async () => 'own')).toBe('own');
    },
  );

  it('does not wait for itself when it retries in the store that it came from', async () => {
    const store = createCache({ retry: 1, retryDelay: 10 });
    const load = vi.fn().mockRejectedValueOnce(new Error('busy')).mockResolvedValue('second');
    void store.prefetch('key', load);
    hydrate(store, dehydrate(store));
    await advance(10);

    expect(store.get('key')).toBe('second');
  });

  it('is left out of the text', () => {
    expect(throughText(handOver().snapshot)).not.toHaveProperty('pending');
  });
});

describe('the text of a snapshot', () => {
  it('keeps what JSON loses', () => {
    const cycle: Record<string, unknown> = {};
    cycle.self = cycle;
    const value = [new Date(5), new Map([[1n, new Set([undefined])]]), NaN, -0, cycle];

    expect(throughText(snapshotOf({ value })).entries[0]!.value).toStrictEqual(value);
  });

  it('keeps a __proto__ property as data', () => {
    const json = '{"__proto__":{"isAdmin":true}}';
    const { value } = throughText(snapshotOf({ key: JSON.parse(json) })).entries[0]!;

    expect([JSON.stringify(value), Object.getPrototypeOf(value)]).toEqual([json, Object.prototype]);
  });

  it('is JSON that holds nothing a script element would act on', () => {
    const markup = '</script><!--\u2028\u2029';
    const snapshot = snapshotOf({
      [markup]: { [markup]: new Map([[markup, new RegExp('<!--')]]) },
    });
    const text = serializeSnapshot(snapshot);

    expect(text).not.toMatch(/[<\u2028\u2029]/);
    expect(JSON.parse(text)).toMatchObject({ version: 1 });
    expect(parseSnapshot(`\n${text}\n`)).toEqual(snapshot);
  });

  it.each([() => {}, Symbol('name'), new (class Account {})(), Promise.resolve()])(
    'cannot hold %o, and says under which key',
    (unfit) => {
      const source = createCache();
      source.set('fine', 1);
      source.set(['user', 7], { friends: [unfit] });

      expect(() => serializeSnapshot(dehydrate(source))).toThrow(
        /\["user",7\] cannot be serialized.*value\.friends\[0\]/,
      );
    },
  );

  it('is refused if it is cut off, changed, of another version or no text', () => {
    const text = serializeSnapshot(snapshotOf({ key: 'value' }));

    expect(() => parseSnapshot(text.slice(0, -5))).toThrow(/damaged/);
    expect(() => parseSnapshot(text.replace('key', 'kez'))).toThrow(/checksum/);
    expect(() => parseSnapshot('{"version":2,"other":[]}')).toThrow(/format version 2/);
    expect(() => parseSnapshot(undefined as never)).toThrow(/takes the string/);
  });
});

it('hydrateStream says where it belongs when there is no page', () => {
  expect(() => hydrateStream(moduleCache)).toThrow(/browser/);
});
