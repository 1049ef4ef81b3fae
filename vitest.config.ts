import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { project, testsIn } from './test/support/projects.ts';
import { reactCompiler } from './test/support/vite-plugins.ts';

const reactVersionTest = 'test/versions/version.test.ts';
const compilerTest = 'test/versions/compiler.test.tsx';
// In a feature's folder, a `.ts` file tests the store and a `.tsx` file tests the hooks.
const features = 'test/{derived,entities,streams,mutations}/**/*.test';

// These keep a core busy in real time. Beside other files they would be slow and unreliable, so
// `npm test` leaves them to `npm run test:stress`.
const stress = 'test/react/{busy-pages,error-races,long-lists}*.test.tsx';

function hookTests(mode: string) {
  const all = [
    ...testsIn('react', 'recipes/code'),
    'test/recipes/*.test.tsx',
    `${features}.tsx`,
    reactVersionTest,
    compilerTest,
  ];
  return {
    environment: 'jsdom',
    include: { quick: [...all, `!${stress}`], stress: [stress] }[mode] ?? all,
    // Starting jsdom and React takes longer than most of these files do.
    isolate: false,
  };
}

export default defineConfig(({ mode }) => ({
  test: {
    // More than there are cores, since tests outside `act` spend their time waiting for React.
    maxWorkers: availableParallelism() + 2,
    projects: [
      project('core', 19, {
        include: [...testsIn('core', 'server', 'property', 'eslint', 'project'), `${features}.ts`],
      }),
      project('server18', 18, { include: [...testsIn('server'), reactVersionTest] }),
      project('react19', 19, hookTests(mode)),
      project('react18', 18, hookTests(mode)),
      project('compiler', 19, hookTests(mode), [reactCompiler()]),
      project('react17', 17, {
        environment: 'jsdom',
        include: ['test/versions/react17.test.tsx', reactVersionTest],
      }),
      project('addons', 19, {
        environment: 'jsdom',
        include: testsIn('persist', 'tabs', 'outbox', 'devtools', 'peers', 'recipes/libraries'),
        isolate: false,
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
}));
