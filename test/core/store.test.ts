import { cache as moduleCache, createCache, invalidate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

describe('stores', () => {
  it('are independent of each other', () => {
    const first = createCache();
    first.set('k', 1);
    expect(createCache().get('k')).toBeUndefined();
    expect(moduleCache.get('k')).toBeUndefined();
  });

  it('the invalidate export acts on the module-level store', async () => {
    moduleCache.set('a', 1);
    moduleCache.set('b', 1);
    await invalidate('a');
    expect(moduleCache.entries((_, info) => info.isInvalidated)).toMatchObject([{ key: ['a'] }]);
    await invalidate();
    expect(moduleCache.entries((_, info) => info.isInvalidated)).toHaveLength(2);
  });

  it('a second copy of the library uses the same module-level store', async () => {
    vi.resetModules();
    const copy = await import('react-keyed-cache/core');
    expect(copy.createCache).not.toBe(createCache);
    moduleCache.set(['k', { id: 1 }], 1);
    expect(copy.cache.get(['k', { id: 1 }])).toBe(1);
    const readContext = copy.cached('context', () => copy.loadContext().key);
    expect(await readContext()).toEqual(['context']);
  });
});

describe('get and set', () => {
  it('get neither creates an entry nor loads a stale one', async () => {
    const cache = createCache();
    expect(cache.get('k')).toBeUndefined();
    expect(cache.stats().entries).toBe(0);
    const load = versionLoader();
    await cache.fetch('k', load);
    await cache.invalidate('k');
    expect(cache.get('k')).toBe('v1');
    await advance();
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('set hands an updater the old value, or undefined', () => {
    const cache = createCache();
    const increment = vi.fn((old?: number) => (old ?? 0) + 1);
    cache.set('k', increment);
    cache.set('k', increment);
    expect(increment.mock.calls).toEqual([[undefined], [1]]);
    expect(cache.get('k')).toBe(2);
  });

  it('an updater that throws changes nothing', () => {
    const cache = createCache();
    cache.set('k', 1);
    const broken = () => {
      throw new Error('broken');
    };
    expect(() => cache.set('k', broken)).toThrow('broken');
    expect(cache.get('k')).toBe(1);
  });

  it('set makes an invalidated entry fresh', async () => {
    const cache = createCache();
    cache.set('k', 'old');
    await cache.invalidate('k');
    cache.set('k', 'written');
    expect(await cache.fetch('k', versionLoader())).toBe('written');
  });

  it.each(['resolve', 'reject'] as const)('set beats an earlier load that will %s', async (end) => {
    const cache = createCache();
    const { load, call } = manualLoader();
    const fetched = cache.fetch('k', load);
    cache.set('k', 'written');
    expect(call(0).signal.aborted).toBe(true);
    expect(await fetched).toBe('written');
    call(0)[end]('late');
    await advance();
    expect(cache.entries()).toMatchObject([{ value: 'written', status: 'success' }]);
  });
});

describe('fetch', () => {
  it('hands the function its key and a signal', async () => {
    const load = versionLoader();
    await createCache().fetch('k', load);
    expect(load).toHaveBeenCalledExactlyOnceWith(
      expect.objectContaining({ key: ['k'], signal: expect.any(AbortSignal) }),
    );
  });

  it('shares one load among concurrent calls, and serves later ones from the store', async () => {
    const cache = createCache();
    const load = versionLoader();
    const values = await Promise.all([cache.fetch('k', load), cache.fetch(['k'], load)]);
    expect([...values, await cache.fetch('k', load)]).toEqual(['v1', 'v1', 'v1']);
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('waits for a new value once the old one has expired', async () => {
    const cache = createCache({ ttl: 100 });
    const load = versionLoader();
    await cache.fetch('k', load);
    await advance(101);
    expect(await cache.fetch('k', load)).toBe('v2');
  });

  it.each([[undefined], [null], [0], [false]])(
    'caches a load that resolves to %s',
    async (value) => {
      const cache = createCache();
      const load = vi.fn(async () => value);
      expect(await cache.fetch('k', load)).toBe(value);
      expect(await cache.fetch('k', load)).toBe(value);
      expect(load).toHaveBeenCalledTimes(1);
      expect(cache.entries()).toMatchObject([{ hasValue: true, status: 'success' }]);
    },
  );

  it('returns a promise for a sync function, whether it returns or throws', async () => {
    const cache = createCache();
    const error = new Error('sync');
    await expect(cache.fetch('a', () => 1)).resolves.toBe(1);
    await expect(
      cache.fetch('b', () => {
        throw error;
      }),
    ).rejects.toBe(error);
  });

  it('rejects with the original error, and the next call tries again', async () => {
    const cache = createCache();
    const error = new Error('down');
    await expect(cache.fetch('k', failingLoader(error))).rejects.toBe(error);
    expect(await cache.fetch('k', versionLoader())).toBe('v1');
  });

  it('rejects rather than give a stale value when the reload fails', async () => {
    const cache = createCache({ ttl: 100 });
    cache.set('k', 'old');
    await advance(101);
    await expect(cache.fetch('k', failingLoader(new Error('down')))).rejects.toThrow('down');
  });

  it('lets a load fetch another key', async () => {
    const cache = createCache();
    expect(await cache.fetch('outer', () => cache.fetch('inner', versionLoader()))).toBe('v1');
    expect([cache.get('outer'), cache.get('inner')]).toEqual(['v1', 'v1']);
  });
});

describe('prefetch', () => {
  it('fills the entry and resolves to nothing', async () => {
    const cache = createCache();
    const load = versionLoader();
    expect(await cache.prefetch('k', load)).toBeUndefined();
    await cache.prefetch('k', load);
    expect(cache.get('k')).toBe('v1');
  });

  it('never rejects, and leaves the next reader its own attempt', async () => {
    const cache = createCache();
    await expect(cache.prefetch('k', failingLoader(new Error('down')))).resolves.toBeUndefined();
    expect(await cache.fetch('k', versionLoader())).toBe('v1');
  });
});

describe('watch', () => {
  it('reports each change of value until it is stopped', () => {
    const cache = createCache();
    const listener = vi.fn();
    const stop = cache.watch('k', listener);
    cache.set('k', { a: 1 });
    cache.set(['k', 'child'], 'other');
    cache.set('k', (old: unknown) => old);
    cache.set('k', { a: 2 });
    stop();
    cache.set('k', { a: 3 });
    expect(listener.mock.calls).toEqual([[{ a: 1 }], [{ a: 2 }]]);
  });

  it('reloads through the last function that loaded the entry', async () => {
    const cache = createCache();
    await cache.fetch('k', () => 'first function');
    await cache.invalidate('k');
    await cache.fetch('k', versionLoader());
    const listener = vi.fn();
    cache.watch('k', listener);
    await cache.invalidate('k');
    expect(listener.mock.calls).toEqual([['v2']]);
  });

  it('counts one listener given twice as two watches, each stopped once', () => {
    const cache = createCache();
    const listener = vi.fn();
    const stop = cache.watch('k', listener);
    cache.watch('k', listener);
    stop();
    stop();
    cache.set('k', 1);
    expect(listener).toHaveBeenCalledTimes(1);
    expect(cache.entries()[0]?.readers).toBe(1);
  });

  it.each(['remove', 'clear'] as const)('keeps following its key after %s', (method) => {
    const cache = createCache();
    const listener = vi.fn();
    cache.set('k', 1);
    cache.watch('k', listener);
    cache[method]('k');
    cache.set('k', 2);
    expect(listener.mock.calls).toEqual([[undefined], [2]]);
  });
});

describe('entries', () => {
  it('describes an entry through its life', async () => {
    const cache = createCache();
    const { load, call } = manualLoader();
    const info = () => cache.entries('k')[0];
    void cache.prefetch('k', load, { ttl: 100, tags: ['t'] });
    expect(info()).toMatchObject({
      status: 'loading',
      isLoading: true,
      hasValue: false,
      updatedAt: 0,
    });

    await advance(30);
    call(0).resolve('a');
    await advance();
    cache.watch('k', () => {});
    const loaded = info();
    expect(loaded).toEqual({
      key: ['k'],
      status: 'success',
      hasValue: true,
      value: 'a',
      error: undefined,
      updatedAt: Date.now(),
      expiresAt: Date.now() + 100,
      isInvalidated: false,
      isLoading: false,
      isOptimistic: false,
      readers: 1,
      tags: ['t'],
    });

    void cache.invalidate('k');
    await advance();
    expect(info()).toMatchObject({ status: 'success', isLoading: true, isInvalidated: true });
    call(1).reject('down');
    await advance();
    expect(info()).toMatchObject({ status: 'error', error: 'down', isLoading: false });
    expect(loaded?.status).toBe('success');
  });

  it('cannot be used to change the store', () => {
    const cache = createCache();
    cache.set('k', 1);
    Reflect.set(cache.entries()[0]!, 'value', 2);
    expect(cache.get('k')).toBe(1);
  });
});
