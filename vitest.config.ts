import { defineConfig } from 'vitest/config';
import { project, testsIn } from './test/support/projects.ts';
import { reactCompiler } from './test/support/vite-plugins.ts';

const reactVersionTest = 'test/versions/version.test.ts';
const compilerTest = 'test/versions/compiler.test.tsx';
const hookTests = [...testsIn('react', 'recipes'), reactVersionTest, compilerTest];

export default defineConfig({
  test: {
    projects: [
      project('core', 19, { include: testsIn('core', 'server', 'property', 'leaks') }),
      project('server18', 18, { include: [...testsIn('server'), reactVersionTest] }),
      project('react19', 19, { environment: 'jsdom', include: hookTests }),
      project('react18', 18, { environment: 'jsdom', include: hookTests }),
      project('compiler', 19, { environment: 'jsdom', include: hookTests }, [reactCompiler()]),
      project('react17', 17, {
        environment: 'jsdom',
        include: ['test/versions/react17.test.tsx', reactVersionTest],
      }),
      project('addons', 19, {
        environment: 'jsdom',
        include: testsIn('persist', 'tabs', 'devtools', 'peers'),
      }),
      {
        test: {
          name: 'types',
          typecheck: {
            enabled: true,
            only: true,
            include: ['test/types/**/*.test-d.{ts,tsx}'],
            tsconfig: 'tsconfig.type-tests.json',
          },
        },
      },
    ],
  },
});
