import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { project } from '../test/support/projects.ts';

// Leaks, memory and long random runs. They use a simulated clock, so a busy machine only slows them.
export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    // Names each test as it ends, since a file can take minutes.
    reporters: ['verbose'],
    projects: [
      project('long', 19, {
        include: ['test/**/*.long.test.{ts,tsx}'],
        exclude: ['**/node_modules/**'],
        maxConcurrency: availableParallelism(),
      }),
      project('long18', 18, { include: ['test/server/**/*.long.test.{ts,tsx}'], exclude: [] }),
    ],
  },
});
