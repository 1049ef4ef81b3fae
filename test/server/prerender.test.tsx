import { renderToString } from 'react-dom/server';
import { cached, CacheProvider, createCache, useCache } from 'react-keyed-cache';
import { expect, it, onTestFinished, vi } from 'vitest';
import { DAY, fakeClock } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';

it('a store that a component makes and fills does not read the date', () => {
  const readDate = vi.spyOn(Date, 'now');
  onTestFinished(() => readDate.mockRestore());
  const Theme = () => useCache('theme', () => 'light')[0];
  function Wrapper() {
    const cache = createCache();
    cache.set('theme', 'dark');
    return (
      <CacheProvider cache={cache}>
        <Theme />
      </CacheProvider>
    );
  }

  expect(renderToString(<Wrapper />)).toBe('dark');
  expect(readDate).not.toHaveBeenCalled();
});

it("a store that is made outside a render follows a test's fake date", async () => {
  fakeClock();
  const cache = createCache({ ttl: 1000 });
  const load = versionLoader();
  await cache.fetch('key', load);
  vi.setSystemTime(Date.now() + DAY);

  expect(await cache.fetch('key', load)).toBe('v2');
});

it.each([
  'DYNAMIC_SERVER_USAGE',
  'HANGING_PROMISE_REJECTION',
  'BAILOUT_TO_CLIENT_SIDE_RENDERING',
  'NEXT_PRERENDER_INTERRUPTED',
])('an error with the digest %s reaches the caller, with no retry or report', async (digest) => {
  const error = Object.assign(new Error('Leave the prerender'), { digest });
  const [load, onError] = [failingLoader(error), vi.fn()];
  const cache = createCache({ retry: 2, retryDelay: 0, onError });

  await expect(cache.fetch(cached('key', load))).rejects.toBe(error);
  expect([load.mock.calls.length, onError.mock.calls.length]).toEqual([1, 0]);
});
