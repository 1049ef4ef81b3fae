// Outside a render, as in a route handler. The Next.js example's tests cover Server Components.
import { runWithCache } from 'react-keyed-cache/server';
import { expect, it, onTestFinished, vi } from 'vitest';
import { cache, cached, configure, createCache, dehydrate } from '../../src/core.react-server';
import { DAY, fakeClock } from '../support/clock';
import { versionLoader } from '../support/loader';

it('calls that belong to no request share nothing', async () => {
  const getVersion = cached('version', versionLoader());
  cache.set('key', 'written');

  expect([await getVersion(), await getVersion()]).toEqual(['v1', 'v2']);
  expect(cache.get('key')).toBeUndefined();
});

it('calls inside one loader, or inside runWithCache, share a store', async () => {
  const getVersion = cached('version', versionLoader());
  const readTwice = async () => [await getVersion(), await getVersion()];

  expect(await cached('both', readTwice)()).toEqual(['v1', 'v1']);
  expect(await runWithCache(createCache(), readTwice)).toEqual(['v2', 'v2']);
});

it('a store that outlives requests does not take in what its loaders read', async () => {
  const [lasting, request] = [createCache(), createCache()];
  await runWithCache(request, () => lasting.fetch('public', () => cached('me', () => 'user 1')()));

  expect([lasting.get('me'), request.get('me')]).toEqual([undefined, 'user 1']);
});

it('a new store sets no timer, and honours ttl', async () => {
  fakeClock();
  const own = createCache({ gcTime: DAY, ttl: 1000 });
  const load = versionLoader();
  await own.fetch('key', load);

  expect(vi.getTimerCount()).toBe(0);
  vi.advanceTimersByTime(1000);
  expect(await own.fetch('key', load)).toBe('v2');
});

it('loading, retrying and dehydrating use neither the date nor a random number', async () => {
  const load = vi.fn().mockRejectedValueOnce(new Error('busy')).mockResolvedValue('second');
  const spies = [vi.spyOn(Date, 'now'), vi.spyOn(Math, 'random')];
  onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  const own = createCache({ retry: 1 });
  await own.fetch('key', load);

  expect(dehydrate(own).entries).toHaveLength(1);
  expect(spies.map((spy) => spy.mock.calls.length)).toEqual([0, 0]);
});

it('configure gives its defaults to the store of each call, and to a new one', async () => {
  const onError = vi.fn();
  configure({ onError });
  const load = () => Promise.reject(new Error('down'));
  await cache.prefetch('call', load);
  await createCache().prefetch('new', load);

  expect(onError.mock.calls.map(([, key]) => key)).toEqual([['call'], ['new']]);
});
