// Usage: npm run test:model:long -- [steps] [seed]
import { resolve } from 'node:path';
import { runProgram } from '../../support/program';
import type { ModelReport } from './program';

const [steps = 1_000_000, seed = 1] = process.argv.slice(2).map(Number);
if (!Number.isInteger(steps) || !Number.isInteger(seed) || steps < 1) {
  throw new TypeError('Steps and seed are whole numbers: npm run test:model:long -- 1000000 7');
}

const report = await runProgram<ModelReport>(resolve(import.meta.dirname, 'program.ts'), {
  steps,
  seed,
});
console.log(
  `React ${report.react}, seed ${seed}: ${report.steps} steps in ${report.scenarios} scenarios.`,
);
console.log(report.failure ?? 'No rule was broken.');
if (report.failure) process.exitCode = 1;
