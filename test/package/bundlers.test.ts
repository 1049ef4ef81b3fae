import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { guardNodeEnv } from '../../scripts/build/portable-source';
import { root } from './install';

type Mode = 'development' | 'production';

const app = inject('app');
const webpack = promisify(createRequire(join(app, 'package.json'))('webpack'));

function writeEntry(code: string): string {
  const entry = join(mkdtempSync(join(app, 'entry-')), 'main.js');
  writeFileSync(entry, code);
  return entry;
}

function setNodeEnv(mode: Mode): void {
  // Vite reads this, and not its `mode`.
  vi.stubEnv('NODE_ENV', mode);
  onTestFinished(() => void vi.unstubAllEnvs());
}

async function withEsbuild(entry: string, options: esbuild.BuildOptions): Promise<string> {
  const result = await esbuild.build({
    ...options,
    entryPoints: [entry],
    bundle: true,
    write: false,
  });
  return result.outputFiles[0]!.text;
}

async function withWebpack(entry: string, options: object): Promise<string> {
  const path = join(entry, '../out');
  const stats = await webpack({
    ...options,
    entry,
    context: app,
    devtool: false,
    output: { path },
  });
  expect(stats.compilation.errors.map(String)).toEqual([]);
  return readFileSync(join(path, 'main.js'), 'utf8');
}

const bundlers: Record<string, (entry: string, mode: Mode) => Promise<string>> = {
  esbuild: (entry, mode) =>
    withEsbuild(entry, { minify: true, define: { 'process.env.NODE_ENV': `"${mode}"` } }),
  webpack: (entry, mode) => withWebpack(entry, { mode }),
  async Vite(input, mode) {
    setNodeEnv(mode);
    const build = { write: false, rolldownOptions: { input } };
    const result = await vite.build({ root: app, configFile: false, logLevel: 'error', build });
    return (result as vite.Rolldown.RolldownOutput).output[0].code;
  },
};

/** Only development builds add this to the error of a bad call of `cached`. */
const HINT = "as in cached('user', loadUser)";
const program = `import * as all from 'react-keyed-cache';
  globalThis.all = all;
  try { all.cached('user'); } catch (error) { globalThis.message = error.message; }`;

/** Runs a script where there is no `process`, as in a page, and returns its globals. */
function runWithoutProcess(script: string) {
  const globals = {
    AbortController,
    queueMicrotask,
    setTimeout,
    clearTimeout,
    performance,
    console,
  };
  runInNewContext(script, globals);
  return globals as typeof globals & { message: string; all: typeof import('react-keyed-cache') };
}

describe.each(Object.entries(bundlers))('%s', (_name, bundle) => {
  test('keeps development messages in a development build', async () => {
    const script = await bundle(writeEntry(program), 'development');

    expect(runWithoutProcess(script).message).toContain(HINT);
  });

  test('drops development code from a production build', async () => {
    const script = await bundle(writeEntry(program), 'production');

    expect(script).not.toContain(HINT);
    expect(runWithoutProcess(script).message).toContain('cached');
  });

  test.each(['!==', '==='])('folds the check that the build writes for %s', async (operator) => {
    const [yes, no] = operator === '!==' ? ['warn()', 'kept()'] : ['kept()', 'warn()'];
    const code = guardNodeEnv(`function warn() { console.warn('only in development'); }
      const kept = () => console.log('in production');
      globalThis.check = () => { if (process.env.NODE_ENV ${operator} 'production') ${yes}; else ${no}; };`);
    const probe = readFileSync(join(root, 'scripts/build/can-read-node-env.ts'), 'utf8');
    const { code: probeCode } = await esbuild.transform(probe, { loader: 'ts' });

    const script = await bundle(
      writeEntry(code.replace(/^import .*/m, '') + probeCode),
      'production',
    );

    expect(script).toContain('in production');
    expect(script).not.toContain('only in development');
  });
});

/** Bundles the core and leaves `process.env.NODE_ENV` as it is. */
const linkOnly = (core: string) =>
  withEsbuild(writeEntry(program.replace('react-keyed-cache', core)), {
    platform: 'neutral',
    format: 'iife',
  });

test('with no bundler and no process, the package runs as in production', async () => {
  const script = await linkOnly('react-keyed-cache/core');
  expect(script).toContain('process.env.NODE_ENV');

  const { all, message } = runWithoutProcess(script);

  expect(await all.cache.fetch('answer', async () => 42)).toBe(42);
  expect(message).toContain('cached');
  expect(message).not.toContain(HINT);
  all.cache.clear();
});

test("Vite's dev server, which defines no process, keeps development messages", async () => {
  setNodeEnv('development');
  const optimizeDeps = { include: ['react-keyed-cache/core'], noDiscovery: true };
  const config = { root: app, configFile: false, logLevel: 'error', optimizeDeps } as const;
  const { optimized } = await vite.optimizeDeps(await vite.resolveConfig(config, 'serve'));

  const script = await linkOnly(optimized['react-keyed-cache/core']!.file);

  expect(runWithoutProcess(script).message).toContain(HINT);
});

test.each([17, 18])('webpack resolves every import of the entries on React %i', async (major) => {
  const entry = writeEntry(
    ['', '/devtools', '/next'].map((path) => `export * from 'react-keyed-cache${path}';`).join(''),
  );
  const modules = [join(root, `test/versions/react${major}/node_modules`), 'node_modules'];

  const script = await withWebpack(entry, { mode: 'development', resolve: { modules } });

  expect(script).toContain(`react${major}/node_modules/react/index.js`);
});
