import { text } from 'node:stream/consumers';
import type { Page } from 'playwright-core';
import { servePage } from '../../support/serve-page';
import type { App } from './main';

declare global {
  const app: App;
}

/** Builds the page for production and serves it on loopback, with a backend that holds one note. */
export async function startSite() {
  const backend = { note: 'First note', isReachable: true };
  const entryPoint = `${import.meta.dirname}/main.tsx`;
  const { origin, close } = await servePage(entryPoint, '/note', async (request, response) => {
    if (!backend.isReachable) return void request.socket.destroy();
    if (request.method === 'PUT') backend.note = await text(request);
    response.setHeader('cache-control', 'no-store').end(backend.note);
  });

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
    close,
  };
}
