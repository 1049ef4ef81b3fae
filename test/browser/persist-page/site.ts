import { build } from 'esbuild';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import type { App } from './main';

declare global {
  const app: App;
}

const HTML = '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>';

/** Builds the page for production and serves it on loopback, with a backend that holds one note. */
export async function startSite() {
  const { outputFiles } = await build({
    entryPoints: [resolve(import.meta.dirname, 'main.tsx')],
    tsconfig: resolve(import.meta.dirname, '../../../tsconfig.json'),
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const backend = { note: 'First note', isReachable: true };
  const server = createServer(async (request, response) => {
    if (request.url === '/note') {
      if (!backend.isReachable) return void request.socket.destroy();
      if (request.method === 'PUT') backend.note = await text(request);
      return void response.setHeader('cache-control', 'no-store').end(backend.note);
    }
    const isScript = request.url === '/main.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? outputFiles[0].text : HTML);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    origin,
    backend,
    /** Loads the page afresh, and waits until its restore has ended. */
    async visit(page: Page, query: string) {
      await page.goto(`${origin}/?${query}`);
      await page.waitForFunction(() => 'app' in window);
      // On a busy machine `ready` may give up before the storage answers.
      await page.evaluate(() => app.flush());
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
