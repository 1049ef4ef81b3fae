import { createCache } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, DAY, fakeClock, MINUTE } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

// Reading a value could count as using it, so these tests look at the list of keys.
const keysOf = (cache: ReturnType<typeof createCache>) =>
  cache
    .entries()
    .map(({ key }) => key[0])
    .sort();

describe('gcTime', () => {
  it.each([
    ['5 minutes by default', undefined, 5 * MINUTE],
    ['30 days when told to', 30 * DAY, 30 * DAY],
  ])('keeps an unwatched entry for %s', async (_, gcTime, kept) => {
    const cache = createCache({ gcTime });
    cache.set('k', 1);
    await advance(kept - 1);
    expect(keysOf(cache)).toEqual(['k']);
    await advance(1000);
    expect(keysOf(cache)).toEqual([]);
  });

  it('of Infinity keeps it for good', async () => {
    const cache = createCache({ gcTime: Infinity });
    cache.set('k', 1);
    await advance(400 * DAY);
    expect(keysOf(cache)).toEqual(['k']);
  });

  it('starts when the last watcher leaves', async () => {
    const cache = createCache({ gcTime: MINUTE });
    cache.set('k', 1);
    const stop = cache.watch('k', () => {});
    await advance(DAY);
    stop();
    await advance(MINUTE - 1);
    expect(cache.entries()).toMatchObject([{ value: 1 }]);
    await advance(1000);
    expect(keysOf(cache)).toEqual([]);
  });

  it('of 0 still lets a slow fetch finish', async () => {
    const cache = createCache({ gcTime: 0, maxEntries: 0 });
    const fetched = cache.fetch('k', versionLoader(MINUTE));
    await advance(MINUTE + 1000);
    expect(await fetched).toBe('v1');
    expect(keysOf(cache)).toEqual([]);
  });

  it('frees a short-lived entry that came after a long-lived one', async () => {
    const cache = createCache();
    await cache.fetch('long', () => 1, { gcTime: DAY });
    await cache.fetch('short', () => 1, { gcTime: 1000 });
    await advance(2000);
    expect(keysOf(cache)).toEqual(['long']);
  });

  it('is the longest that any caller asked for', async () => {
    const cache = createCache();
    const load = versionLoader();
    await Promise.all([DAY, 1000].map((gcTime) => cache.fetch('k', load, { gcTime })));
    await advance(DAY - 1);
    expect(keysOf(cache)).toEqual(['k']);
  });

  it('frees entries that never got a value', async () => {
    const cache = createCache({ gcTime: 1000 });
    await cache.prefetch('failed', failingLoader(new Error('down')));
    void cache.prefetch('cancelled', versionLoader(10));
    cache.cancel();
    cache.watch('watched', () => {})();
    await advance(MINUTE);
    expect(cache.stats().entries).toBe(0);
  });
});

describe('maxEntries', () => {
  it('is 10,000 by default', async () => {
    const cache = createCache();
    for (let id = 0; id < 10_005; id++) cache.set([id], id);
    await advance();
    expect(cache.stats()).toMatchObject({ entries: 10_000, evictions: 5 });
    expect([cache.get([4]), cache.get([5])]).toEqual([undefined, 5]);
  });

  it.each(['fetch', 'set'] as const)(
    'drops the least recently used, where %s is a use',
    async (use) => {
      const cache = createCache({ maxEntries: 3 });
      for (const key of ['a', 'b', 'c']) cache.set(key, 1);
      if (use === 'set') cache.set('a', 2);
      else await cache.fetch('a', () => 2);
      cache.set('d', 1);
      await advance();
      expect(keysOf(cache)).toEqual(['a', 'c', 'd']);
    },
  );

  it('goes by use, not by gcTime', async () => {
    const cache = createCache({ maxEntries: 2 });
    await cache.fetch('a', () => 1, { gcTime: Infinity });
    await cache.fetch('b', () => 1, { gcTime: 1000 });
    await cache.fetch('c', () => 1);
    await advance();
    expect(keysOf(cache)).toEqual(['b', 'c']);
  });

  it('neither counts nor drops watched entries', async () => {
    const cache = createCache({ maxEntries: 1 });
    const stops = ['a', 'b'].map((key) => cache.watch(key, () => {}));
    await advance();
    for (const key of ['a', 'b', 'c', 'd']) cache.set(key, 1);
    await advance();
    expect(keysOf(cache)).toEqual(['a', 'b', 'd']);
    for (const stop of stops) stop();
    await advance();
    expect(keysOf(cache)).toEqual(['b']);
  });
});

describe('what a store holds for its entries', () => {
  async function timersFor(count: number) {
    const cache = createCache({ maxEntries: Infinity });
    for (let id = 0; id < count; id++) {
      if (id % 2) cache.watch(['ok', id], () => {});
      void cache.prefetch(['ok', id], versionLoader(), { ttl: 1000 + id, gcTime: 5000 + id });
      void cache.prefetch(['retrying', id], failingLoader('down'), { retry: 1 });
    }
    await advance();
    const timers = vi.getTimerCount();
    vi.clearAllTimers();
    return timers;
  }

  it('is a constant number of timers, retries included', async () => {
    const few = await timersFor(4);
    expect(few).toBeGreaterThan(0);
    expect(await timersFor(400)).toBe(few);
  });

  it('is no timer that keeps Node alive or overflows', async () => {
    vi.useRealTimers();
    const spy = vi.spyOn(globalThis, 'setTimeout');
    const cache = createCache({ ttl: 40 * DAY, gcTime: 30 * DAY });
    onTestFinished(() => {
      spy.mockRestore();
      cache.clear();
    });
    cache.watch('watched', () => {});
    await cache.fetch('watched', versionLoader());
    await cache.fetch('unwatched', versionLoader());
    expect(spy).toHaveBeenCalled();
    for (const [, delay] of spy.mock.calls) expect(delay).toBeLessThan(2 ** 31);
    for (const { value } of spy.mock.results) expect(value.hasRef()).toBe(false);
  });

  it('is no AbortController unless a load asks for its signal', async () => {
    const spy = vi.fn((target) => new target());
    vi.stubGlobal('AbortController', new Proxy(AbortController, { construct: spy }));
    onTestFinished(() => void vi.unstubAllGlobals());
    const cache = createCache();
    cache.set('a', 1);
    await cache.fetch('b', async () => 1);
    expect(spy).not.toHaveBeenCalled();
    await cache.fetch('c', async ({ signal }) => signal.aborted);
    expect(spy).toHaveBeenCalledOnce();
  });
});
