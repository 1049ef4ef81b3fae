import { existsSync } from 'node:fs';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { project } from '../test/support/projects.ts';
import { buildAliases } from '../test/support/vite-plugins.ts';

// Bundling can drop a side effect, reorder modules, give two entries a copy each of one module, or
// change the stack that tells private reads apart. A few files for each entry show all of that.
const inNode = [
  'core/cached.test.ts',
  'server/react-server.react19.test.ts',
  'server/web-stream.test.ts',
];
const inPage = [
  'react/hydrating-state.test.tsx',
  'react/mutations.test.tsx',
  'react/private-async.test.tsx',
  'react/provider.test.tsx',
  'persist/hooks.test.tsx',
  'tabs/sharing.test.ts',
  'devtools/mounting.test.tsx',
];

function onBuild(
  name: string,
  environment: string,
  files: string[],
): TestProjectInlineConfiguration {
  const include = files.map((file) => `test/${file}`);
  // Vitest would pass over a file that has been renamed.
  const missing = include.find((file) => !existsSync(file));
  if (missing) throw new Error(`${missing} is gone. Name another in config/vitest.build.ts.`);
  return { ...project(name, 19, { environment, include }), resolve: { alias: buildAliases } };
}

export default defineConfig({
  test: { projects: [onBuild('node', 'node', inNode), onBuild('page', 'jsdom', inPage)] },
});
