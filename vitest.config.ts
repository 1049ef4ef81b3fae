import type { Plugin } from 'vite';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { olderReact, reactCompiler, sourceAliases } from './test/support/vite-plugins.ts';

type TestOptions = TestProjectInlineConfiguration['test'];

const testsIn = (...folders: string[]): string[] =>
  folders.map((folder) => `test/${folder}/**/*.test.{ts,tsx}`);

const reactVersionTest = 'test/versions/version.test.ts';
const compilerTest = 'test/versions/compiler.test.tsx';
const hookTests = [...testsIn('react', 'recipes'), reactVersionTest, compilerTest];
// A file that needs an API added in React 19 says so in its name.
const needsReact19 = ['**/*.react19.test.{ts,tsx}'];

function project(
  name: string,
  reactMajor: number,
  test: TestOptions,
  plugins: Plugin[] = [],
): TestProjectInlineConfiguration {
  return {
    plugins: reactMajor < 19 ? [olderReact(`react${reactMajor}`), ...plugins] : plugins,
    resolve: { alias: sourceAliases },
    test: {
      name,
      exclude: reactMajor < 19 ? needsReact19 : [],
      env: { REACT_MAJOR: String(reactMajor), TEST_PROJECT: name },
      setupFiles: ['test/support/setup.ts'],
      execArgv: ['--expose-gc'],
      testTimeout: 60_000,
      hookTimeout: 60_000,
      ...test,
    },
  };
}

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
