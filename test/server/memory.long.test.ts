import { join } from 'node:path';
import { expect, it } from 'vitest';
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
