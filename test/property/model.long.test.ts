import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { runProgram, type Build } from '../support/program';
import type { ModelReport } from './model/program';

const program = resolve(import.meta.dirname, 'model/program.ts');

// Only a development build renders twice in StrictMode.
it.for<Required<Build> & { seed: number; steps: number }>([
  { react: 19, mode: 'production', seed: 101, steps: 10_000 },
  { react: 19, mode: 'development', seed: 102, steps: 4000 },
  { react: 18, mode: 'development', seed: 103, steps: 4000 },
])(
  'agrees with the model over $steps random steps on React $react in $mode',
  { timeout: 600_000 },
  async ({ seed, steps, ...build }, { signal }) => {
    const report = await runProgram<ModelReport>(program, { seed, steps }, { ...build, signal });
    if (report.failure) expect.fail(report.failure);
    expect(report.react).toMatch(new RegExp(`^${build.react}\\.`));
    expect(report.steps).toBeGreaterThanOrEqual(steps);
  },
);
