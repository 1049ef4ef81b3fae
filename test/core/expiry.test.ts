import { createCache, type CacheOptions } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock, MINUTE } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { versionLoader } from '../support/loader';

beforeEach(fakeClock);

/** A watched entry `k` that has just loaded `'v1'`. */
async function watched(options: CacheOptions) {
  const environment = fakeEnvironment();
  const cache = createCache({ environment, ...options });
  const load = versionLoader();
  const stop = cache.watch('k', () => {});
  await cache.fetch('k', load);
  await advance();
  return { cache, environment, load, stop };
}

describe('ttl', () => {
  it('is endless by default', async () => {
    const { cache, environment, load } = await watched({});
    await advance(400 * DAY);
    environment.focus();
    environment.reconnect();
    expect(await cache.fetch('k', load)).toBe('v1');
  });

  it('counts from when the value arrived', async () => {
    const cache = createCache({ ttl: 100 });
    void cache.prefetch('k', versionLoader(500));
    await advance(599);
    expect(await cache.fetch('k', () => 'again')).toBe('v1');
    await advance(2);
    expect(await cache.fetch('k', () => 'again')).toBe('again');
  });

  it('starts over on a write', async () => {
    const { cache } = await watched({ ttl: 1000 });
    await advance(900);
    cache.set('k', 'written');
    await advance(999);
    expect(cache.get('k')).toBe('written');
    await advance(100);
    expect(cache.get('k')).toBe('v2');
  });

  it('starts over on a reload that returns the same value', async () => {
    const { load } = await watched({ ttl: 1000 });
    load.mockResolvedValue('v1');
    await advance(3500);
    expect(load).toHaveBeenCalledTimes(4);
  });

  it('of a call overrides that of the store', async () => {
    const cache = createCache({ ttl: 10 });
    const load = versionLoader();
    await cache.fetch('k', load, { ttl: 1000 });
    await advance(500);
    expect(await cache.fetch('k', load, { ttl: 1000 })).toBe('v1');
    expect(await cache.fetch('k', load, { ttl: 100 })).toBe('v2');
  });
});

describe('expiry', () => {
  it('reloads a watched value each time, until the watcher leaves', async () => {
    const { cache, load, stop } = await watched({ ttl: 1000 });
    await advance(999);
    expect(cache.get('k')).toBe('v1');
    await advance(1500);
    expect(cache.get('k')).toBe('v3');
    stop();
    await advance(MINUTE);
    expect(load).toHaveBeenCalledTimes(3);
  });

  it('does not apply to a ttl of 0, though focus does', async () => {
    const { cache, environment } = await watched({ ttl: 0 });
    await advance(MINUTE);
    expect(cache.get('k')).toBe('v1');
    environment.focus();
    await advance(MINUTE);
    expect(cache.get('k')).toBe('v2');
  });

  describe.each([
    ['hidden', 'hide', 'focus'],
    ['offline', 'disconnect', 'reconnect'],
  ] as const)('while %s', (_, leave, comeBack) => {
    it.each([[undefined], [['expiry'] as const]])(
      'pauses, then resumes (reloadOn %j)',
      async (reloadOn) => {
        const { cache, environment } = await watched({ ttl: 1000, reloadOn });
        environment[leave]();
        await advance(MINUTE);
        expect(cache.get('k')).toBe('v1');
        environment[comeBack]();
        await advance(100);
        expect(cache.get('k')).toBe('v2');
        await advance(1000);
        expect(cache.get('k')).toBe('v3');
      },
    );
  });

  it('waits out a ttl past 2^31 ms', async () => {
    const { cache } = await watched({ ttl: 30 * DAY });
    await advance(30 * DAY - 1);
    expect(cache.get('k')).toBe('v1');
    await advance(1000);
    expect(cache.get('k')).toBe('v2');
  });

  it('catches up once after the device sleeps', async () => {
    const { load } = await watched({ ttl: 1000 });
    vi.setSystemTime(Date.now() + DAY);
    await advance(1500);
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('catches up on the focus that follows sleep, before any timer fires', async () => {
    const { cache, environment } = await watched({ ttl: 10 * MINUTE });
    vi.setSystemTime(Date.now() + DAY);
    environment.focus();
    await advance(10 * MINUTE - 1);
    expect(cache.get('k')).toBe('v2');
  });

  it('reloads entries in the order they expire, whatever order they came in', async () => {
    const cache = createCache();
    const ttls = [700, 400, 900, 500, 800, 600];
    for (const ttl of ttls) {
      cache.watch([ttl], () => {});
      await cache.fetch([ttl], versionLoader(), { ttl });
    }
    const order = new Set();
    cache.subscribe(({ type, key }) => type === 'load' && order.add(key?.[0]));
    await advance(950);
    expect([...order]).toEqual([400, 500, 600, 700, 800, 900]);
  });
});

describe.each(['focus', 'reconnect'] as const)('%s', (trigger) => {
  it('reloads a watched value only once it is stale', async () => {
    const { cache, environment } = await watched({ ttl: 1000, reloadOn: [trigger] });
    environment[trigger]();
    await advance(MINUTE);
    expect(cache.get('k')).toBe('v1');
    environment[trigger]();
    environment[trigger]();
    await advance();
    expect(cache.get('k')).toBe('v2');
  });

  it('does nothing when left out of reloadOn', async () => {
    const other = trigger === 'focus' ? 'reconnect' : 'focus';
    const { cache, environment } = await watched({ ttl: 1000, reloadOn: [other, 'mount'] });
    await advance(MINUTE);
    environment[trigger]();
    await advance();
    expect(cache.get('k')).toBe('v1');
  });

  it('leaves an unwatched value alone', async () => {
    const { cache, environment, stop } = await watched({ ttl: 1000 });
    cache.watch('other', () => {});
    stop();
    await advance(MINUTE);
    environment[trigger]();
    await advance();
    expect(cache.get('k')).toBe('v1');
  });
});

describe('a failed automatic reload', () => {
  it.each([1, 1000])('keeps the value and tries again without a hot loop (ttl %i)', async (ttl) => {
    const onError = vi.fn();
    const { cache, load } = await watched({ ttl, onError });
    load.mockRejectedValue(new Error('down'));
    await advance(10_000);
    expect(cache.get('k')).toBe('v1');
    expect(load.mock.calls.length).toBeGreaterThan(2);
    expect(load.mock.calls.length).toBeLessThan(30);
    expect(onError).toHaveBeenCalledTimes(load.mock.calls.length - 1);
    load.mockClear().mockResolvedValue('back');
    for (let second = 0; second < 60 && !load.mock.calls.length; second++) await advance(1000);
    expect(cache.entries()).toMatchObject([{ value: 'back', status: 'success', error: undefined }]);
  });

  it('is tried again at the next focus', async () => {
    const { cache, environment, load } = await watched({ ttl: 0 });
    load.mockRejectedValueOnce(new Error('down'));
    await advance(1);
    environment.focus();
    await advance(1);
    expect(cache.entries()).toMatchObject([{ value: 'v1', status: 'error' }]);
    environment.focus();
    await advance();
    expect(cache.get('k')).toBe('v2');
  });
});
