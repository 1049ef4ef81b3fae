import { createCache, type CacheOptions } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { failingLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';

beforeEach(fakeClock);

const error = new Error('broken');
const broken = () => {
  throw error;
};

/** A store, and a function that gives its events since the last call as `type key cause`. */
function observed(options?: CacheOptions) {
  const cache = createCache(options);
  const log: string[] = [];
  cache.subscribe(({ type, key, cause }) => log.push(`${type} ${key?.join('/')} ${cause}`));
  return { cache, drain: () => log.splice(0) };
}

describe('subscribe', () => {
  it('reports a miss, its load and a hit', async () => {
    const { cache, drain } = observed();
    await cache.prefetch(['k', 1], versionLoader());
    expect(drain()).toEqual(['miss k/1 prefetch', 'load k/1 prefetch', 'success k/1 prefetch']);
    await cache.fetch(['k', 1], versionLoader());
    expect(drain()).toEqual(['hit k/1 fetch']);
  });

  it('reports a failure with its error', async () => {
    const cache = createCache();
    const listener = vi.fn();
    cache.subscribe(listener);
    await cache.prefetch('k', failingLoader(error));
    expect(listener).toHaveBeenLastCalledWith({
      type: 'error',
      key: ['k'],
      cause: 'prefetch',
      error,
    });
  });

  it('reports set, invalidate, remove and clear at once', () => {
    const { cache, drain } = observed();
    cache.set(['k', 1], 1);
    cache.set(['k', 2], 1);
    expect(drain()).toEqual(['set k/1 set', 'set k/2 set']);
    void cache.invalidate('k');
    expect(drain().sort()).toEqual(['invalidate k/1 invalidate', 'invalidate k/2 invalidate']);
    cache.remove(['k', 1]);
    expect(drain()).toEqual(['remove k/1 remove']);
    cache.clear();
    expect(drain()).toContain('clear undefined clear');
  });

  it('says why an entry was evicted', async () => {
    const { cache, drain } = observed({ maxEntries: 1, gcTime: 1000 });
    cache.set('a', 1);
    cache.set('b', 1);
    await advance(2000);
    expect(drain().filter((line) => line.startsWith('evict'))).toEqual([
      'evict a maxEntries',
      'evict b gcTime',
    ]);
  });

  it('says why each reload ran', async () => {
    const environment = fakeEnvironment();
    const { cache, drain } = observed({ environment, ttl: 1000 });
    cache.watch('k', () => {});
    await cache.fetch('k', versionLoader());
    await cache.invalidate('k');
    await advance(1100);
    for (const trigger of ['focus', 'reconnect'] as const) {
      vi.setSystemTime(Date.now() + 2000);
      environment[trigger]();
      await advance();
    }
    expect(drain().filter((line) => line.startsWith('load'))).toEqual(
      ['fetch', 'invalidate', 'expiry', 'focus', 'reconnect'].map((cause) => `load k ${cause}`),
    );
  });

  it('goes on after clear, until it is stopped', () => {
    const cache = createCache();
    const listener = vi.fn();
    const stop = cache.subscribe(listener);
    cache.clear();
    cache.set('k', 1);
    stop();
    cache.set('k', 2);
    expect(listener.mock.calls.map(([event]) => event.type)).toEqual(['clear', 'set']);
  });

  it('calls a listener only once the whole change is made', () => {
    const cache = createCache();
    cache.set(['k', 1], 1);
    cache.set(['k', 2], 1);
    const left: number[] = [];
    cache.subscribe(() => left.push(cache.entries().length));
    cache.remove('k');
    expect(left).toEqual([0, 0]);
  });

  it('lets a listener write, and every watcher ends on the last value', () => {
    const cache = createCache();
    const last = vi.fn();
    cache.watch('k', (value) => value === 1 && cache.set('k', 2));
    cache.watch('k', last);
    cache.set('k', 1);
    expect(cache.get('k')).toBe(2);
    expect(last).toHaveBeenLastCalledWith(2);
  });
});

describe('stats', () => {
  it('counts what happened', async () => {
    const cache = createCache({ maxEntries: 2 });
    for (const key of ['a', 'a', 'a', 'a', 'a', 'b']) await cache.fetch(key, versionLoader());
    await cache.invalidate();
    const before = cache.stats();
    await cache.prefetch('c', failingLoader(error));
    cache.set('c', 1);
    await advance();
    expect(cache.stats()).toEqual({
      entries: 2,
      hits: 4,
      misses: 3,
      loads: 3,
      errors: 1,
      invalidations: 2,
      evictions: 1,
    });
    expect(before.loads).toBe(2);
  });
});

describe('code that throws', () => {
  it.each(['subscribe', 'watch'] as const)('in a %s listener harms no other', async (method) => {
    const log = silenceLog();
    const cache = createCache();
    if (method === 'watch') cache.watch('k', broken);
    else cache.subscribe(broken);
    const watcher = vi.fn();
    const subscriber = vi.fn();
    cache.watch('k', watcher);
    cache.subscribe(subscriber);
    expect(await cache.fetch('k', versionLoader())).toBe('v1');
    cache.set('k', 'written');
    expect(watcher.mock.calls).toEqual([['v1'], ['written']]);
    expect(subscriber).toHaveBeenLastCalledWith(expect.objectContaining({ type: 'set' }));
    expect(log).toHaveBeenCalledWith(error);
  });

  it.each(['invalidate', 'remove'] as const)(
    'in a predicate leaves %s consistent',
    async (method) => {
      const onError = vi.fn();
      const cache = createCache({ onError });
      for (const id of [1, 2, 3]) cache.set(['k', id], id);
      const use = async () => cache[method]((key) => key[1] === 2 && broken());
      await use().catch(onError);
      expect(onError.mock.calls[0]?.[0]).toBe(error);
      expect(cache.entries('k').map((entry) => entry.isInvalidated)).toEqual([false, false, false]);
      const watcher = vi.fn();
      cache.watch(['k', 2], watcher);
      cache.set(['k', 2], 'written');
      expect(watcher).toHaveBeenCalledExactlyOnceWith('written');
    },
  );

  it('in a tags function is reported and leaves no caller hanging', async () => {
    const onError = vi.fn();
    const cache = createCache({ onError });
    await cache.prefetch('k', versionLoader(), { tags: broken });
    expect(onError.mock.calls[0]?.[0]).toBe(error);
    expect(cache.entries((_, info) => info.isLoading)).toEqual([]);
  });

  it('in onError does not hide the failure from the caller', async () => {
    silenceLog();
    const cache = createCache({ onError: broken });
    await expect(cache.fetch('k', failingLoader('down'))).rejects.toBe('down');
    expect(await cache.fetch('k', versionLoader())).toBe('v1');
  });
});
