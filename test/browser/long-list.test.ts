import { resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium';
import { bundle } from '../support/program';
import type {} from './long-list.fixture';

const fixture = resolve(import.meta.dirname, 'long-list.fixture.tsx');
const ROWS = 2_000;

// A browser orders timers and React's slices differently from Node.
it.each([19, 18] as const)('loads a long list in a few passes on React %i', async (react) => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: await bundle(fixture, 'browser', { react }) });
  const { renders, text } = await page.evaluate((rows) => window.loadList(rows), ROWS);
  expect(text).toBe('.'.repeat(ROWS));
  expect(renders / ROWS).toBeLessThan(12);
});
