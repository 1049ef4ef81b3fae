import { join } from 'node:path';
import { createCache } from 'react-keyed-cache/core';
import { runWithCache } from 'react-keyed-cache/server';
import { expect, it, vi } from 'vitest';
import { DAY, fakeClock } from '../support/clock';
import { runProgram } from '../support/program';
import type { Report } from './support/requests-program';

const program = join(import.meta.dirname, 'support/requests-program.tsx');
const react = process.env.REACT_MAJOR === '18' ? 18 : 19;

it.for([
  ['a provider alone', false],
  ['runWithCache and streaming', true],
] as const)(
  'requests under %s set no timer and leave nothing behind',
  { timeout: 300_000 },
  async ([, isScoped], { signal }) => {
    const nodeFlags = ['--expose-gc', '--no-opt', '--no-flush-bytecode'];
    const report = await runProgram<Report>(program, isScoped, { react, nodeFlags, signal });

    expect(report).toMatchObject({ timersSet: 0, survivors: 0, completePages: 11_000 });
    // Less than 10 B for each request.
    expect(report.growth).toBeLessThan(100_000);
  },
);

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
