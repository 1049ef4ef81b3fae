import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { project, testsIn } from './test/support/projects.ts';
import { buildAliases } from './test/support/vite-plugins.ts';

// The build renames private fields (scripts/short-names.ts), so the tests run on it as well.
const onBuild = (config: TestProjectInlineConfiguration): TestProjectInlineConfiguration => ({
  ...config,
  resolve: { alias: buildAliases },
});

export default defineConfig({
  test: {
    projects: [
      project('node', 19, { include: testsIn('core', 'server') }),
      project('page', 19, {
        environment: 'jsdom',
        include: testsIn('react', 'persist', 'tabs', 'devtools'),
      }),
    ].map(onBuild),
  },
});
