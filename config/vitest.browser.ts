import { defineConfig } from 'vitest/config';
import { sourceAliases } from '../test/support/vite-plugins.ts';

// These tests run in Node and drive Chromium. One file at a time, since each builds and serves pages.
export default defineConfig({
  resolve: { alias: sourceAliases },
  test: {
    name: 'browser',
    include: ['test/browser/**/*.test.ts'],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
