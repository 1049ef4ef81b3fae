import { createCache, type EntryOptions } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';

beforeEach(fakeClock);

const error = new Error('down');

/** The waits between the attempts of a load that always fails. */
async function waits(options: EntryOptions) {
  const times: number[] = [];
  const load = () => {
    times.push(Date.now());
    return Promise.reject(error);
  };
  const failed = expect(createCache().fetch('k', load, options)).rejects.toBe(error);
  await advance(10 * MINUTE);
  await failed;
  return times.slice(1).map((time, index) => time - times[index]!);
}

describe('retry', () => {
  it('is off by default', async () => {
    expect(await waits({})).toEqual([]);
  });

  it('takes a count and a fixed delay', async () => {
    expect(await waits({ retry: 2, retryDelay: 50 })).toEqual([50, 50]);
  });

  it('takes functions of the attempt and the error', async () => {
    const retry = vi.fn((attempt: number) => attempt < 3);
    const retryDelay = vi.fn((attempt: number) => attempt * 100);
    expect(await waits({ retry, retryDelay })).toEqual([100, 200]);
    expect(retry.mock.calls).toEqual([1, 2, 3].map((attempt) => [attempt, error]));
    expect(retryDelay).toHaveBeenLastCalledWith(2, error);
  });

  it('waits about 1 s, doubling to at most 30 s, with jitter', async () => {
    const first = await waits({ retry: 8 });
    for (const [index, seconds] of [1, 2, 4, 8, 16, 30, 30, 30].entries()) {
      expect(first[index]).toBeGreaterThanOrEqual(seconds * 500);
      expect(first[index]).toBeLessThanOrEqual(Math.min(seconds * 1500, 30_001));
    }
    expect(await waits({ retry: 8 })).not.toEqual(first);
  });

  it('stays loading between attempts, and stops at the first success', async () => {
    const cache = createCache({ retry: 5, retryDelay: 100 });
    const load = versionLoader().mockRejectedValueOnce(error);
    const first = cache.fetch('k', load);
    await advance(50);
    expect(cache.entries()).toMatchObject([{ status: 'loading', isLoading: true }]);
    const second = cache.fetch('k', load);
    await advance(MINUTE);
    expect([await first, await second]).toEqual(['v1', 'v1']);
    expect(load).toHaveBeenCalledTimes(2);
  });

  it.each(['retry', 'retryDelay'])(
    'a %s function that throws leaves no caller hanging',
    async (name) => {
      const broken = () => {
        throw new Error('broken');
      };
      silenceLog();
      const cache = createCache({ retry: 1, [name]: broken });
      const failed = expect(cache.fetch('k', failingLoader(error))).rejects.toThrow();
      await advance(MINUTE);
      await failed;
      expect(cache.entries((_, info) => info.isLoading)).toEqual([]);
    },
  );
});

describe('onError', () => {
  it('hears a failure once, with its key, however many wait for it', async () => {
    const onError = vi.fn();
    const cache = createCache({ onError });
    const load = failingLoader(error);
    await Promise.allSettled([cache.fetch('k', load), cache.fetch('k', load)]);
    await cache.prefetch(['other', 1], load);
    expect(onError.mock.calls).toEqual([
      [error, ['k']],
      [error, ['other', 1]],
    ]);
  });

  it('hears an AbortError that the store did not cause', async () => {
    const onError = vi.fn();
    const timeout = new DOMException('Timed out', 'AbortError');
    await createCache({ onError }).prefetch('k', failingLoader(timeout));
    expect(onError).toHaveBeenCalledExactlyOnceWith(timeout, ['k']);
  });
});
