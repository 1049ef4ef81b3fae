import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../support/chromium';
import { startSite } from './site';

/** Serves the page until the file's tests end. Returns the way to open a new browser profile. */
export function serveSite() {
  let site: Awaited<ReturnType<typeof startSite>>;
  let browser: Browser;
  beforeAll(async () => {
    site = await startSite();
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  return async function openProfile() {
    Object.assign(site.backend, { note: 'First note', isReachable: true });
    const context = await browser.newContext();
    const uncaught: Error[] = [];
    context.on('weberror', (event) => uncaught.push(event.error()));
    onTestFinished(async () => {
      await context.close();
      expect(uncaught).toEqual([]);
    });
    async function open(query: string) {
      const page = await context.newPage();
      await site.visit(page, query);
      return page;
    }
    return { ...site, context, open };
  };
}

/** The values in the page's memory under `'item'`, by the key's second part. */
export const itemsIn = (page: Page) =>
  page.evaluate(() =>
    Object.fromEntries(app.cache.entries('item').map(({ key, value }) => [key[1], value])),
  );

/** The ids in the page's real storage. */
export const storedIds = (page: Page) =>
  page.evaluate(async () => Array.from(await app.raw.entries(), ([id]) => id).sort());

/** What the page's `onError` has heard, but for the timeouts that a busy machine can cause. */
export const errorsIn = (page: Page) =>
  page.evaluate(() => app.errors.filter((error) => !error.startsWith('TimeoutError')));

/** Keeps every other page from the database, until the returned function is called. */
export async function blockDatabase(page: Page) {
  await page.evaluate(
    () =>
      new Promise<void>((resolve) => {
        const opening = indexedDB.open('react-keyed-cache');
        opening.onsuccess = () => {
          const store = opening.result.transaction('records', 'readwrite').objectStore('records');
          const keepOpen = () => {
            resolve();
            if (!('isReleased' in window)) store.count().onsuccess = keepOpen;
          };
          store.count().onsuccess = keepOpen;
        };
      }),
  );
  return () => page.evaluate(() => void Object.assign(window, { isReleased: true }));
}
