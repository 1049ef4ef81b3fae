import { defineConfig } from 'vitest/config';

// These tests see only what a user gets: the packed package, installed outside the checkout.
export default defineConfig({
  test: {
    name: 'package',
    include: ['test/package/*.test.ts'],
    globalSetup: ['test/package/global-setup.ts'],
    fileParallelism: false,
    testTimeout: 600_000,
  },
});
