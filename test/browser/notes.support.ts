import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';
import type { Conditions } from '../../examples/notes-backend/types';
import { pack, root, run } from '../package/install';
import { launchChromium } from '../support/chromium';

const directoryOf = (example: string) => join(root, 'examples', example);

/** Installs the packed package into an example. EXAMPLE_TARBALL names one that is packed already. */
export function installExample(example: string): void {
  beforeAll(() => {
    const scratch = mkdtempSync(join(tmpdir(), 'notes-'));
    try {
      const tarball = process.env.EXAMPLE_TARBALL ?? pack(scratch);
      run(directoryOf(example), 'node', join(root, 'scripts/install-example.js'), tarball);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  });
}

/** An example that is being served. */
export type App = ReturnType<typeof serveExample>;

/** Builds an example for production, and serves it until the enclosing suite ends. */
export function serveExample(example: string, server: string[], variables: object = {}) {
  const env = {
    ...process.env,
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    ...variables,
  };
  const children: ChildProcess[] = [];
  let browser: Browser;
  let origin: string;
  let output = '';

  function start(program: string, args: string[]) {
    const child = spawn(program, args, { cwd: directoryOf(example), env: { ...env, PORT: '0' } });
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    children.push(child);
    return child;
  }

  beforeAll(async () => {
    const [status] = await once(start('npm', ['run', 'build']), 'close');
    if (status !== 0) throw new Error(output);
    start(process.execPath, server);
    origin = await vi.waitFor(
      async () => {
        const address = /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
        if (!address) throw new Error(output);
        await fetch(`${address}/api/requests`);
        return address;
      },
      { timeout: 120_000, interval: 200 },
    );
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    for (const child of children) child.kill('SIGKILL');
  });

  const post = (path: string, body?: object) =>
    fetch(`${origin}/api/${path}`, { method: 'POST', body: JSON.stringify(body) });

  return {
    /** All that the build and the server have printed. */
    output: () => output,
    /** Resets the backend's data and counts. */
    reset: (conditions?: Partial<Conditions>) => post('conditions', { latency: 0, ...conditions }),
    /** Changes the first note of user 1. */
    edit: (text: string) =>
      fetch(`${origin}/api/notes/1?user=1`, { method: 'PUT', body: JSON.stringify({ text }) }),
    release: (name: string) => post(`release/${name}`),
    requests: async () => (await fetch(`${origin}/api/requests`)).json(),
    fetchAs: (user: number, path = '/') =>
      fetch(origin + path, { headers: { cookie: `user=${user}` } }),
    openTab: (user = 1) => openTab(browser, origin, user),
  };
}

/** Opens a blank tab of a user. Any error that is still in `errors` when the test ends fails it. */
async function openTab(browser: Browser, origin: string, user: number) {
  const context = await browser.newContext({ viewport: { width: 900, height: 640 } });
  await context.addCookies([{ name: 'user', value: String(user), url: origin }]);
  const page = await context.newPage();
  const errors: string[] = [];
  /** All that the page has written to the console. */
  const said: string[] = [];
  /** The backend's resources that the browser itself has asked for. */
  const loads: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    // Chromium asks for this icon whenever a page names none, even for a moment.
    if (message.location().url.endsWith('/favicon.ico')) return;
    said.push(message.text());
    if (message.type() === 'error') errors.push(message.text());
  });
  page.on('request', (request) => {
    const name = /\/api\/(profile|notes|activity)\?/.exec(request.url())?.[1];
    if (name) loads.push(name);
  });
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });

  const region = (name: string) => page.getByRole('region', { name });
  return {
    page,
    errors,
    said,
    loads,
    /** Goes to a page without waiting for its stream to end. */
    visit: (path = '/') => page.goto(origin + path, { waitUntil: 'commit' }),
    lines: (name: string) => region(name).getByRole('listitem').allInnerTexts(),
    /** Waits until React has hydrated the first element that matches, and so has marked it. */
    hydrated: (selector: string) =>
      expect
        .poll(() =>
          page
            .locator(selector)
            .first()
            .evaluate((node) => Object.keys(node).some((name) => name.startsWith('__reactProps'))),
        )
        .toBe(true),
    screenshot: (name: string) => page.screenshot({ path: join(root, `test-results/${name}.png`) }),
  };
}
