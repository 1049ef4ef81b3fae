import {
  attach,
  cache as moduleCache,
  createCache,
  createMatcher,
  keyId,
  normalizeFilter,
} from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { manualLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';

beforeEach(fakeClock);

describe('attach', () => {
  it('passes on commands that match nothing, until detach', () => {
    const cache = createCache();
    const onCommand = vi.fn();
    void cache.invalidate('earlier');
    const { detach, earlierInvalidations } = attach(cache, { onCommand });
    cache.remove('a');
    detach();
    cache.clear();
    expect(earlierInvalidations).toEqual(['earlier']);
    expect(onCommand.mock.calls).toEqual([[{ type: 'remove', filter: 'a', cause: 'remove' }]]);
  });

  it('passes on the events that a subscriber hears, until detach', () => {
    const cache = createCache();
    const [onEvent, listener] = [vi.fn(), vi.fn()];
    const { detach } = attach(cache, { onEvent });
    const unsubscribe = cache.subscribe(listener);
    cache.set('a', 1);
    cache.remove('a');
    detach();
    unsubscribe();
    cache.set('b', 2);
    expect(onEvent.mock.calls.map(([{ type }]) => type)).toEqual(['set', 'remove']);
    expect(onEvent.mock.calls).toEqual(listener.mock.calls);
  });

  it('reads the module-level store when it is given none, and refuses null', () => {
    const { entries, detach } = attach(undefined, {});
    moduleCache.set('a', 1);
    moduleCache.set('b', 2);
    expect(entries()).toEqual(moduleCache.entries());
    expect(entries('b')).toMatchObject([{ value: 2 }]);
    detach();
    moduleCache.clear();
    expect(() => attach(null as never, {})).toThrow('createCache()');
  });

  it('lets a load go, with a report, when the promise of beforeLoad rejects', async () => {
    const onError = vi.fn();
    const cache = createCache({ onError });
    const wait = deferred();
    attach(cache, { beforeLoad: vi.fn().mockReturnValueOnce(wait.promise) });
    const load = versionLoader();
    const read = cache.fetch('a', load);
    await advance(1000);
    expect(load).not.toHaveBeenCalled();
    wait.reject('failure');
    expect(await read).toBe('v1');
    expect(onError.mock.calls).toEqual([['failure', ['a']]]);
  });

  it('takes a recalled value in place of a load only if it is fresh', async () => {
    const cache = createCache();
    attach(cache, { recall: (key) => ({ key, value: 'recalled', age: 1000 }) });
    expect(await cache.fetch('a', versionLoader(), { ttl: 1001 })).toBe('recalled');
    expect(await cache.fetch('b', versionLoader(), { ttl: 1000 })).toBe('v1');
  });

  it('loads as usual when recall throws', async () => {
    const log = silenceLog();
    const cache = createCache();
    attach(cache, { recall: () => JSON.parse('{') });
    expect(await cache.fetch('a', versionLoader())).toBe('v1');
    expect(log).toHaveBeenCalledTimes(1);
  });

  it('restores what entries() of another store describes, past a bad key', () => {
    const onError = vi.fn();
    const [source, target] = [createCache({ tags: ['t'] }), createCache({ onError })];
    source.set('a', 1);
    attach(target, {}).restore([{ key: [Symbol()], value: 0 }, ...source.entries()]);
    expect(target.entries()).toEqual(source.entries());
    expect(onError).toHaveBeenCalledTimes(1);
  });

  it('with endsLoads ends a load in flight, but not the reload of an invalidated entry', async () => {
    const cache = createCache();
    const loader = manualLoader();
    cache.set('invalidated', 'old');
    await cache.invalidate();
    const reads = Promise.all(['a', 'invalidated'].map((key) => cache.fetch(key, loader.load)));
    await advance(1);
    const values = ['a', 'invalidated'].map((key) => ({ key, value: 'restored' }));
    attach(cache, {}).restore(values, { endsLoads: true });
    for (const call of loader.calls) call.resolve('loaded');
    expect(await reads).toEqual(['restored', 'loaded']);
  });
});

describe('keys and filters', () => {
  it('keyId is the same for equal keys only', () => {
    expect(keyId('a')).toBe(keyId(['a']));
    expect(keyId([{ a: 1, b: 2 }])).toBe(keyId([{ b: 2, a: 1, c: undefined }]));
    expect(new Set([[1], ['1'], [1n], [[1]]].map(keyId)).size).toBe(4);
  });

  it('normalizeFilter gives a copy in one form', () => {
    const predicate = () => true;
    const key = ['a'];
    expect([undefined, 'a', predicate, { tag: 't' }].map(normalizeFilter)).toEqual([
      { key: [] },
      { key: ['a'] },
      { key: [], predicate },
      { key: [], tag: 't' },
    ]);
    expect(normalizeFilter(key).key).not.toBe(key);
  });

  it('createMatcher agrees with the store', () => {
    const cache = createCache({ tags: (value) => [`is-${value}`] });
    cache.set(['todos', { done: true, page: 1 }], 1);
    cache.set(['todos', { done: false }], 2);
    for (const filter of [['todos', { done: true }], { tag: 'is-2' }]) {
      expect(cache.entries().filter(createMatcher(filter))).toEqual([cache.entries(filter)[0]]);
    }
  });
});
