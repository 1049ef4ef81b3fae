import { build } from 'esbuild';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, resolve } from 'node:path';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; require-trusted-types-for 'script'";

const files = new Map([
  [
    '',
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>Devtools</title>' +
      '<meta name="viewport" content="width=device-width"><div id="app"></div>' +
      '<script type="module" src="main.js"></script>',
  ],
  ['moved.css', 'cache-devtools::part(launcher) { right: auto; left: 16px }'],
  [
    'loud.css',
    `* { color: red !important; font: italic 40px serif !important; letter-spacing: 9px !important }
     button, section, input, body > * { margin: 30px !important; opacity: 0.5 !important }
     #app { transform: scale(0.5); overflow: hidden }`,
  ],
]);
const TYPES: Record<string, string> = { js: 'text/javascript', css: 'text/css' };
let server: Server;
let browser: Browser;

const root = resolve(import.meta.dirname, '../..');

function aliasesFor(react: number): Record<string, string> {
  if (react === 19) return {};
  const modules = resolve(root, `test/versions/react${react}/node_modules`);
  return {
    react: `${modules}/react`,
    'react-dom': `${modules}/react-dom`,
    ...(react === 17 && { 'react-dom/client': `${root}/test/browser/devtools-page/client17.ts` }),
  };
}

/** Builds the fixture page. The tabs opened from then on get this build. */
export async function buildPage(mode: 'production' | 'development', react = 19): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: [resolve(root, 'test/browser/devtools-page/main.tsx')],
    tsconfig: resolve(root, 'tsconfig.json'),
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    alias: aliasesFor(react),
    bundle: true,
    splitting: true,
    format: 'esm',
    outdir: 'page',
    write: false,
  });
  for (const { path, text } of outputFiles) files.set(basename(path), text);
}

/** Serves a production build of the fixture page under a strict CSP, for a file's tests. */
export function serveDevtoolsPage(): void {
  beforeAll(async () => {
    await buildPage('production');
    server = createServer((request, response) => {
      const name = request.url!.slice(1).split('?')[0]!;
      response.writeHead(files.has(name) ? 200 : 204, {
        'content-type': TYPES[name.split('.').at(-1)!] ?? 'text/html',
        'content-security-policy': POLICY,
      });
      response.end(files.get(name));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });
}

/** Opens the page. An uncaught error or a logged one, such as a CSP violation, fails the test. */
export async function openPage(query = 'enabled&open', options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, ...options });
  const page = await context.newPage();
  const errors: string[] = [];
  const scripts: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => {
    if (request.resourceType() === 'script') scripts.push(files.get(basename(request.url()))!);
  });
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/?${query}`);
  await page.getByRole('heading', { name: 'Task 1' }).waitFor();

  const panel = page.getByRole('region', { name: 'Cache devtools' });
  const grid = panel.getByRole('grid');
  return {
    page,
    scripts,
    panel,
    grid,
    rows: grid.getByRole('rowgroup').getByRole('row'),
    selected: grid.getByRole('row', { selected: true }),
    search: panel.getByRole('searchbox'),
    detail: panel.getByRole('region', { name: 'Selected entry' }),
    launcher: page.getByRole('button', { name: 'Open cache devtools' }),
    tab: (name: string) => panel.getByRole('tab', { name }),
    button: (name: string) => panel.getByRole('button', { name, exact: true }),
    fill: () => page.evaluate(() => window.fill()),
    addItems: (count: number) =>
      page.evaluate((count) => {
        for (let id = 1; id <= count; id++) window.cache.set(['item', id], { id });
      }, count),
  };
}
