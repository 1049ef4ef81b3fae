import { format } from 'node:util';
import { attach, createCache, mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { failingLoader } from '../support/loader';
import { silenceLog } from '../support/log';

const error = new Error('down');
const key = ['invoice', 4711];
const namesKeyAndError = expect.stringMatching(/^(?=.*invoice.*4711)(?=.*down)/s);

let logged: () => string[];

beforeEach(() => {
  fakeClock();
  const log = silenceLog();
  logged = () => log.mock.calls.map((args) => format(...args));
});

/** Watches a key whose first load succeeds and whose reloads fail. */
async function failingPoll(cache) {
  const load = failingLoader(error).mockResolvedValueOnce('first');
  cache.watch(key, () => {});
  await cache.fetch(key, load, { ttl: 1000 });
  return load;
}

describe.each([
  ['a background reload', (cache) => failingPoll(cache).then(() => advance(1000))],
  ['a prefetch', (cache) => cache.prefetch(key, failingLoader(error))],
  ["an add-on's report", (cache) => attach(cache, {}).report(error, key)],
])('the error of %s', (_, fail) => {
  it('goes to the console once, with its key', async () => {
    await fail(createCache());
    await advance();
    expect(logged()).toEqual([namesKeyAndError]);
  });

  it('goes to onError alone, if there is one', async () => {
    const onError = vi.fn();
    await fail(createCache({ onError }));
    await advance();
    expect([onError.mock.calls.length, logged()]).toEqual([1, []]);
  });
});

describe('with no onError', () => {
  it('an entry that keeps failing is logged once, and again after it has recovered', async () => {
    const cache = createCache();
    const load = await failingPoll(cache);
    load.mockImplementation(() => Promise.reject(new Error('down')));
    await advance(20_000);
    expect(load.mock.calls.length).toBeGreaterThan(3);
    expect(logged()).toEqual([namesKeyAndError]);
    load.mockResolvedValueOnce('recovered');
    await cache.invalidate(key);
    await advance(20_000);
    expect(logged()).toEqual([namesKeyAndError, namesKeyAndError]);
  });

  it('a prefetch with retries is logged once', async () => {
    const cache = createCache({ retry: 2, retryDelay: 10 });
    for (const each of [key, 'other']) {
      void cache.prefetch(each, failingLoader(error));
      await advance(1000);
    }
    expect(logged()).toEqual([namesKeyAndError, expect.stringContaining('other')]);
  });

  it("an add-on's error that has no key is logged", async () => {
    attach(createCache(), {}).report(error);
    await advance();
    expect(logged()).toEqual([expect.stringContaining('down')]);
  });

  it.each([
    ['fetch', (cache) => cache.fetch(key, failingLoader(error))],
    [
      'a fetch that joins a prefetch',
      (cache) => {
        const load = failingLoader(error);
        void cache.prefetch(key, load);
        return cache.fetch(key, load);
      },
    ],
    ['a mutation', (cache) => mutate(failingLoader(error), { cache })],
  ])('an error that the caller of %s gets is not logged', async (_, call) => {
    await expect(call(createCache())).rejects.toBe(error);
    await advance(1000);
    expect(logged()).toEqual([]);
  });
});
