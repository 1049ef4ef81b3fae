import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { runProgram } from '../support/program';
import { forms } from './forms';
import type { LeakInput, LeakReport } from './program';

const CYCLES = 100_000;
/** Over the 80,000 cycles after the first measurement, that is about 1 byte for each. */
const MAX_GROWTH = 100_000;
const patiently = { timeout: 900_000 };

async function run(input: LeakInput, signal: AbortSignal) {
  const report = await runProgram<LeakReport>(resolve(import.meta.dirname, 'program.tsx'), input, {
    // Code that V8 optimizes or discards would move the heap by more than a small leak does.
    nodeFlags: ['--expose-gc', '--no-opt', '--no-flush-bytecode'],
    signal,
  });
  expect(report).toMatchObject({ started: input.cycles, shown: input.cycles / 4 });
  return report;
}

async function expectNoLeak(input: LeakInput, signal: AbortSignal) {
  const { uncollected, entries, growth } = await run(input, signal);
  expect(uncollected).toEqual([0, 0, 0, 0, 0]);
  // What remains belongs to the readers that stay mounted.
  expect(Math.max(...entries)).toBeLessThanOrEqual(2);
  expect(growth).toBeLessThan(MAX_GROWTH);
}

it.concurrent.for(Object.keys(forms) as Array<LeakInput['form']>)(
  'keeps nothing of 100,000 readers that mount, suspend and leave: %s',
  patiently,
  (form, { signal }) => expectNoLeak({ form, cycles: CYCLES }, signal),
);

it.concurrent('keeps nothing while another reader stays suspended', patiently, ({ signal }) =>
  expectNoLeak({ form: 'the cached form', cycles: 10_000, besideStuckReader: true }, signal),
);

it.concurrent('notices the growth when eviction is turned off', patiently, async ({ signal }) => {
  const input = { form: 'the keyed form', cycles: 5000, keepsEverything: true } as const;
  const { uncollected, growth } = await run(input, signal);
  expect(uncollected.at(-1)).toBeGreaterThanOrEqual(input.cycles / 2);
  expect(growth).toBeGreaterThan(MAX_GROWTH);
});
