import { createCache } from 'react-keyed-cache/core';
import { runWithCache } from 'react-keyed-cache/server';
import { expect, it, vi } from 'vitest';
import { DAY, fakeClock } from '../support/clock';

it('a store that was filled before the request loses its timers, and its values keep their age', () => {
  fakeClock();
  const cache = createCache({ gcTime: DAY });
  cache.set('key', 1);
  vi.setSystemTime(Date.now() + 500);
  expect(vi.getTimerCount()).toBe(1);
  const load = vi.fn();

  runWithCache(cache, () => void cache.fetch('key', load, { ttl: 501 }));
  expect([vi.getTimerCount(), load.mock.calls.length]).toEqual([0, 0]);
  void cache.fetch('key', load, { ttl: 499 });
  expect(load).toHaveBeenCalledOnce();
});
