import { resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium';
import { bundle } from '../support/program';
import type {} from './long-list.fixture';

const fixture = resolve(import.meta.dirname, 'long-list.fixture.tsx');
const ROWS = 2_000;
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

// A browser orders timers and React's slices differently from Node.
describe.each([19, 18] as const)('a long list on React %i', (react) => {
  async function openPage() {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.addScriptTag({ content: await bundle(fixture, 'browser', { react }) });
    return page;
  }

  it('loads in a few passes', async () => {
    const page = await openPage();
    const { renders, text } = await page.evaluate((rows) => window.loadList(rows), ROWS);
    expect(text).toBe('.'.repeat(ROWS));
    expect(renders / ROWS).toBeLessThan(12);
  });

  it('gets its values under a steady stream of invalidations', async () => {
    const page = await openPage();
    const { loads, text } = await page.evaluate((rows) => window.loadList(rows, true), ROWS);
    expect(text).toBe('.'.repeat(ROWS));
    expect(loads).toBeGreaterThan(ROWS);
  });
});
