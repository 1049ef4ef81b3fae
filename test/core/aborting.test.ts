import { createCache } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

describe.each(['cancel', 'remove', 'clear'] as const)('%s during a load', (method) => {
  it('aborts it, rejects fetch with an AbortError and ignores the late answer', async () => {
    const cache = createCache();
    const { load, call } = manualLoader();
    const fetched = cache.fetch('k', load);
    const prefetched = cache.prefetch('k', load);
    cache[method]('k');
    expect(call(0).signal.aborted).toBe(true);
    await expect(fetched).rejects.toMatchObject({ name: 'AbortError' });
    await expect(prefetched).resolves.toBeUndefined();
    call(0).resolve('late');
    await advance();
    expect(cache.get('k')).toBeUndefined();
    expect(await cache.fetch('k', versionLoader())).toBe('v1');
  });

  it('is not an error, is not retried and raises no unhandled rejection', async () => {
    const onError = vi.fn();
    const cache = createCache({ onError, retry: 3 });
    const { load, call, calls } = manualLoader();
    void cache.fetch('k', load);
    cache[method]('k');
    call(0).reject(call(0).signal.reason);
    await advance(MINUTE);
    expect(onError).not.toHaveBeenCalled();
    expect(cache.stats().errors).toBe(0);
    expect(calls).toHaveLength(1);
  });

  it('stops a retry that is waiting its turn', async () => {
    const cache = createCache({ retry: 3, retryDelay: 100 });
    const load = failingLoader(new Error('down'));
    const fetched = cache.fetch('k', load);
    await advance(50);
    cache[method]('k');
    await expect(fetched).rejects.toMatchObject({ name: 'AbortError' });
    await advance(1000);
    expect(load).toHaveBeenCalledTimes(1);
  });

  it('settles the promise of an invalidation', async () => {
    const cache = createCache();
    cache.watch('k', () => {});
    await cache.fetch('k', vi.fn(versionLoader(10)).mockResolvedValueOnce('first'));
    const settled = vi.fn();
    void cache.invalidate('k').then(settled);
    await advance();
    cache[method]('k');
    await advance(20);
    expect(settled).toHaveBeenCalledOnce();
  });
});

describe('cancel', () => {
  it('keeps the value, and leaves other loads alone', async () => {
    const cache = createCache({ ttl: 0 });
    const { load, calls } = manualLoader();
    cache.set('a', 'kept');
    await advance(1);
    void cache.prefetch('a', load);
    void cache.prefetch('b', load);
    cache.cancel('a');
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    expect(cache.entries('a')).toMatchObject([
      { value: 'kept', status: 'success', isLoading: false },
    ]);
    cache.cancel();
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });

  it('does not lose the invalidation whose reload it stops', async () => {
    const cache = createCache();
    cache.watch('k', () => {});
    void cache.prefetch('k', versionLoader(10));
    await advance(10);
    void cache.invalidate('k');
    await advance();
    cache.cancel('k');
    await advance(20);
    expect(await cache.fetch('k', () => 'after')).toBe('after');
  });
});

describe('remove', () => {
  it('makes a watched entry load again', async () => {
    const cache = createCache();
    cache.watch('k', () => {});
    await cache.fetch('k', versionLoader());
    cache.remove('k');
    expect(cache.get('k')).toBeUndefined();
    await advance();
    expect(cache.get('k')).toBe('v2');
  });
});

describe('clear', () => {
  it('leaves no entry, count or timer', async () => {
    const cache = createCache({ ttl: 100 });
    await cache.fetch('a', versionLoader());
    void cache.prefetch('b', failingLoader(new Error('down')), { retry: 1 });
    await cache.invalidate('a');
    await advance();
    cache.clear();
    await advance();
    expect(Object.values(cache.stats())).toEqual([0, 0, 0, 0, 0, 0, 0]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('makes timers work again after the fake clock was replaced', async () => {
    const cache = createCache({ gcTime: 100 });
    cache.set('k', 1);
    await advance();
    vi.useRealTimers();
    vi.useFakeTimers();
    cache.clear();
    cache.set('k', 2);
    await advance(2000);
    expect(cache.get('k')).toBeUndefined();
  });
});

describe('when the last watcher leaves', () => {
  async function reloading() {
    const cache = createCache();
    const loader = manualLoader();
    const stop = cache.watch('k', () => {});
    void cache.prefetch('k', loader.load);
    loader.call(0).resolve('first');
    await advance();
    void cache.invalidate('k');
    await advance();
    return { cache, stop, ...loader };
  }

  it('the reload aborts', async () => {
    const { cache, stop, call } = await reloading();
    const stopSecond = cache.watch('k', () => {});
    stop();
    await advance();
    expect(call(1).signal.aborted).toBe(false);
    stopSecond();
    await advance();
    expect(call(1).signal.aborted).toBe(true);
    expect(cache.get('k')).toBe('first');
  });

  it('the reload goes on if another comes in the same tick', async () => {
    const { cache, stop, call, calls } = await reloading();
    stop();
    cache.watch('k', () => {});
    await advance();
    expect(call(1).signal.aborted).toBe(false);
    expect(calls).toHaveLength(2);
  });

  it('the reload goes on if a fetch awaits it', async () => {
    const { cache, stop, call, load } = await reloading();
    const fetched = cache.fetch('k', load);
    stop();
    await advance();
    expect(call(1).signal.aborted).toBe(false);
    call(1).resolve('second');
    expect(await fetched).toBe('second');
  });
});

describe('a signal', () => {
  it('is already aborted when first looked at after the abort', () => {
    const cache = createCache();
    const load = versionLoader(10);
    void cache.prefetch('k', load);
    cache.cancel();
    expect(load.mock.calls[0]?.[0]).toHaveProperty('signal.aborted', true);
  });

  it('stays quiet once its load has landed', async () => {
    const cache = createCache();
    const { load, call } = manualLoader();
    void cache.prefetch('k', load);
    call(0).resolve('a');
    await advance();
    cache.clear();
    expect(call(0).signal.aborted).toBe(false);
  });
});
