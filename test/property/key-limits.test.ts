import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { runProgram } from '../support/program';
import type { LimitsReport } from './key-limits.program';

const MEGABYTE = 2 ** 20;

it('refuses keys past each limit, in every method, within a 64 MB heap', async ({ signal }) => {
  const report = await runProgram<LimitsReport>(
    resolve(import.meta.dirname, 'key-limits.program.ts'),
    null,
    { nodeFlags: ['--max-old-space-size=64', '--max-semi-space-size=1'], signal },
  );
  expect(report.heapLimit).toBeLessThan(70 * MEGABYTE);
  expect(Object.keys(report.outcomes)).not.toHaveLength(0);
  for (const [key, outcomes] of Object.entries(report.outcomes)) {
    for (const [method, outcome] of Object.entries(outcomes)) {
      expect.soft(outcome, `${method} with ${key}`).toMatch(/^TypeError: key\[\d+\]/);
      expect.soft(outcome.length, `the message for ${key}`).toBeLessThan(1000);
    }
  }
  expect(report.entries).toBe(0);
  expect(report.inside).toEqual([0, 1, 2]);
});
