import { createCache } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

/** A watched entry `k` whose first load is in flight. */
async function loading() {
  const cache = createCache();
  const loader = manualLoader();
  const seen: unknown[] = [];
  cache.watch('k', (value) => seen.push(value));
  void cache.prefetch('k', loader.load);
  await advance();
  return { cache, seen, ...loader };
}

/** A watched entry `k` that holds `'first'`. */
async function loaded() {
  const setup = await loading();
  setup.call(0).resolve('first');
  await advance();
  return setup;
}

describe('invalidate', () => {
  it('reloads a watched entry now, keeping its value until then', async () => {
    const { cache, call } = await loaded();
    const settled = vi.fn();
    void cache.invalidate('k').then(settled);
    await advance();
    expect(cache.get('k')).toBe('first');
    expect(settled).not.toHaveBeenCalled();
    call(1).resolve('second');
    await advance();
    expect(cache.get('k')).toBe('second');
    expect(settled).toHaveBeenCalledOnce();
  });

  it('waits for every reload, and resolves though one fails', async () => {
    const cache = createCache();
    const { load, call } = manualLoader();
    for (const id of [0, 1]) {
      cache.watch(['k', id], () => {});
      void cache.prefetch(['k', id], load);
      call(id).resolve('first');
    }
    await advance();
    const settled = vi.fn();
    void cache.invalidate('k').then(settled);
    await advance();
    call(2).reject(new Error('down'));
    await advance();
    expect(settled).not.toHaveBeenCalled();
    call(3).resolve('second');
    await advance();
    expect(settled).toHaveBeenCalledOnce();
  });

  it('only marks an unwatched entry, which loads when next read', async () => {
    const cache = createCache();
    const load = versionLoader();
    await cache.fetch('k', load);
    await cache.invalidate('k');
    await advance(1000);
    expect(load).toHaveBeenCalledTimes(1);
    expect(await cache.fetch('k', load)).toBe('v2');
    expect(await cache.fetch('k', load)).toBe('v2');
  });

  it('resolves for a watched entry that has no function to reload it', async () => {
    const cache = createCache();
    cache.set('k', 1);
    cache.watch('k', () => {});
    await cache.invalidate('k');
    expect(cache.entries()).toMatchObject([{ value: 1, isInvalidated: true, isLoading: false }]);
  });
});

describe('an invalidation is never lost', () => {
  it('during the first load of a watched entry', async () => {
    const { cache, call, load, seen } = await loading();
    const fetched = cache.fetch('k', load);
    void cache.invalidate('k');
    await advance();
    expect(call(0).signal.aborted).toBe(true);
    call(0).resolve('before');
    call(1).resolve('after');
    expect(await fetched).toBe('after');
    expect(seen).toEqual(['after']);
  });

  it('during the first load of an unwatched entry', async () => {
    const cache = createCache();
    const { load, call, calls } = manualLoader();
    const fetched = cache.fetch('k', load);
    await cache.invalidate('k');
    call(0).resolve('before');
    expect(await fetched).toBe('before');
    expect(calls).toHaveLength(1);
    expect(await cache.fetch('k', () => 'after')).toBe('after');
  });

  it('by a fetch that comes after it while the older load is in flight', async () => {
    const cache = createCache();
    const load = versionLoader(10);
    void cache.prefetch('k', load);
    await cache.invalidate('k');
    const fetched = cache.fetch('k', load);
    await advance(50);
    expect(await fetched).toBe('v2');
  });

  it('by a watcher that comes after it while the older load is in flight', async () => {
    const cache = createCache();
    void cache.prefetch('k', versionLoader(10));
    await cache.invalidate('k');
    cache.watch('k', () => {});
    await advance(50);
    expect(cache.get('k')).toBe('v2');
  });

  it('when the watcher leaves before the reload lands', async () => {
    const cache = createCache();
    const load = versionLoader(10);
    const stop = cache.watch('k', () => {});
    void cache.prefetch('k', load);
    await advance(10);
    const invalidated = cache.invalidate('k');
    await advance();
    stop();
    await advance(20);
    await invalidated;
    expect(await cache.fetch('k', () => 'after')).not.toBe('v1');
  });

  it('when the tag is known only once the load lands', async () => {
    const cache = createCache();
    const options = { tags: () => ['late'] };
    cache.watch('watched', () => {});
    void cache.prefetch('watched', versionLoader(10), options);
    void cache.prefetch('unwatched', versionLoader(10), options);
    void cache.invalidate({ tag: 'late' });
    await advance(50);
    expect(cache.get('watched')).toBe('v2');
    expect(await cache.fetch('unwatched', () => 'after')).toBe('after');
  });

  it('but a late tag reloads neither other tags, other keys nor later loads', async () => {
    const cache = createCache();
    const start = (key: string, tag: string) => {
      cache.watch(key, () => {});
      void cache.prefetch(key, versionLoader(10), { tags: () => [tag] });
    };
    start('other tag', 'other');
    start('other key', 'scoped');
    void cache.invalidate({ tag: 'late' });
    void cache.invalidate({ key: 'elsewhere', tag: 'scoped' });
    start('later load', 'late');
    await advance(50);
    expect(cache.entries().map((entry) => entry.value)).toEqual(['v1', 'v1', 'v1']);
  });

  it('when it comes from a watcher hearing of the previous value', async () => {
    const cache = createCache();
    cache.watch('k', (value) => value === 'v1' && void cache.invalidate('k'));
    void cache.prefetch('k', versionLoader(10));
    await advance(50);
    expect(cache.get('k')).toBe('v2');
  });
});

describe('many invalidations', () => {
  it('in one tick make at most two requests, and all resolve', async () => {
    const cache = createCache();
    const load = versionLoader(10);
    cache.watch('k', () => {});
    void cache.prefetch('k', load);
    await advance(10);
    const all = Promise.all(Array.from({ length: 100 }, () => cache.invalidate('k')));
    await advance(1000);
    await all;
    expect(['v2', 'v3']).toContain(cache.get('k'));
    expect(load.mock.calls.length).toBeLessThanOrEqual(3);
  });

  it('in a steady stream do not starve the entry, and the last one counts', async () => {
    const cache = createCache();
    let server = 0;
    const seen: unknown[] = [];
    cache.watch('k', (value) => seen.push(value));
    void cache.prefetch('k', () => new Promise((resolve) => setTimeout(resolve, 100, server)));
    while (server < 50) {
      server++;
      void cache.invalidate('k');
      await advance(20);
    }
    expect(seen.length).toBeGreaterThanOrEqual(5);
    await advance(300);
    expect(cache.get('k')).toBe(50);
  });

  it('let a replacement load land, then load once more before resolving', async () => {
    const { cache, call, calls, seen } = await loading();
    void cache.invalidate('k');
    await advance();
    const settled = vi.fn();
    void cache.invalidate('k').then(settled);
    await advance();
    expect(call(1).signal.aborted).toBe(false);
    call(1).resolve('replacement');
    await advance();
    expect(settled).not.toHaveBeenCalled();
    call(2).resolve('final');
    await advance();
    expect(seen).toEqual(['replacement', 'final']);
    expect(settled).toHaveBeenCalledOnce();
    expect(calls).toHaveLength(3);
  });

  it('load once more even when the replacement fails', async () => {
    const { cache, call } = await loading();
    for (let round = 0; round < 2; round++) {
      void cache.invalidate('k');
      await advance();
    }
    call(1).reject(new Error('down'));
    await advance();
    call(2).resolve('final');
    await advance();
    expect(cache.get('k')).toBe('final');
  });
});

describe('an older answer', () => {
  it.each(['resolve', 'reject'] as const)(
    'that will %s never replaces a newer one',
    async (end) => {
      const { cache, call } = await loading();
      void cache.invalidate('k');
      await advance();
      call(1).resolve('newer');
      await advance();
      call(0)[end]('older');
      await advance();
      expect(cache.entries()).toMatchObject([{ value: 'newer', status: 'success' }]);
    },
  );

  it('never replaces a write, which also settles the invalidation', async () => {
    const { cache, call, seen } = await loaded();
    const invalidated = cache.invalidate('k');
    await advance();
    cache.set('k', 'written');
    await invalidated;
    call(1).resolve('older');
    await advance();
    expect(seen).toEqual(['first', 'written']);
  });
});

describe('a fetch after a tag invalidation', () => {
  it('does not resolve with an earlier answer that turns out to carry the tag', async () => {
    const cache = createCache();
    const { load, call, calls } = manualLoader();
    const options = { tags: (value) => [value] };
    void cache.fetch('k', load, options);
    void cache.invalidate({ tag: 'old' });
    const later = cache.fetch('k', load, options);
    call(0).resolve('old');
    await vi.waitFor(() => expect(calls).toHaveLength(2));
    call(1).resolve('new');
    expect(await later).toBe('new');
  });
});
