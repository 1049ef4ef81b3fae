import { createCache, type CacheOptions } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { failingLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

const error = new TypeError('Failed to fetch');

function offlineCache(options: CacheOptions) {
  const environment = fakeEnvironment();
  environment.disconnect();
  return { environment, cache: createCache({ environment, onError: () => {}, ...options }) };
}

describe('where isOnline() is wrongly false', () => {
  it('a successful load overrules it, so polling goes on', async () => {
    const { cache } = offlineCache({ ttl: 1000 });
    const load = versionLoader();
    cache.watch('k', () => {});
    await cache.fetch('k', load);
    await advance(5500);
    expect(load).toHaveBeenCalledTimes(6);
  });

  it('polling that has paused resumes once a reload succeeds', async () => {
    const { cache, environment } = offlineCache({ ttl: 1000 });
    const load = versionLoader();
    environment.reconnect();
    cache.watch('k', () => {});
    await cache.fetch('k', load);
    environment.disconnect();
    await advance(MINUTE);
    expect(load).toHaveBeenCalledOnce();
    await cache.invalidate('k');
    await advance(3500);
    expect(load).toHaveBeenCalledTimes(5);
  });
});

describe('while offline, a retry', () => {
  const retrying = { retry: 2, retryDelay: 100 };

  it.each([
    ['watched', true],
    ['only fetched', false],
  ])('of a key that is %s waits for the reconnect, and is made at once', async (_, isWatched) => {
    const { cache, environment } = offlineCache(retrying);
    const load = failingLoader(error);
    if (isWatched) cache.watch('k', () => {});
    const outcome = cache.fetch('k', load).catch(String);
    await advance(10_000);
    expect(load).toHaveBeenCalledOnce();
    load.mockResolvedValue('back');
    environment.reconnect();
    await advance();
    expect(load).toHaveBeenCalledTimes(2);
    expect(await outcome).toBe('back');
    await advance(MINUTE);
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('waits at most 30 s if no reconnect comes', async () => {
    const { cache } = offlineCache(retrying);
    const load = failingLoader(error);
    const outcome = cache.fetch('k', load).catch((thrown) => thrown);
    await advance(10_000);
    expect(load).toHaveBeenCalledOnce();
    await advance(20_010);
    expect(load.mock.calls.length).toBeGreaterThanOrEqual(2);
    await advance(30_010);
    expect(load).toHaveBeenCalledTimes(3);
    expect(await outcome).toBe(error);
  });

  it('is not made on reconnect once its load was cancelled', async () => {
    const { cache, environment } = offlineCache(retrying);
    const load = failingLoader(error);
    void cache.prefetch('k', load);
    await advance(50);
    cache.cancel('k');
    environment.reconnect();
    await advance(MINUTE);
    expect(load).toHaveBeenCalledOnce();
  });
});
