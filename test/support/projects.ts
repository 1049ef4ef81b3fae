import type { Plugin } from 'vite';
import type { TestProjectInlineConfiguration } from 'vitest/config';
import { olderReact, sourceAliases } from './vite-plugins.ts';

type TestOptions = TestProjectInlineConfiguration['test'];

/** The test files of some folders of test/. */
export const testsIn = (...folders: string[]): string[] =>
  folders.map((folder) => `test/${folder}/**/*.test.{ts,tsx}`);

// A file that needs an API added in React 19 says so in its name.
const needsReact19 = ['**/*.react19.test.{ts,tsx}'];

// A file that runs for long says so too. `npm run test:long` runs those, and `npm test` the rest.
const runsLong = ['**/*.long.test.{ts,tsx}'];

/** A vitest project that runs on the source, with one major version of React. */
export function project(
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
      exclude: [...runsLong, ...(reactMajor < 19 ? needsReact19 : [])],
      env: { REACT_MAJOR: String(reactMajor), TEST_PROJECT: name },
      setupFiles: [
        'test/support/setup.ts',
        ...(test?.isolate === false ? ['test/support/reset-between-files.ts'] : []),
      ],
      execArgv: ['--expose-gc'],
      testTimeout: 60_000,
      hookTimeout: 60_000,
      ...test,
    },
  };
}
