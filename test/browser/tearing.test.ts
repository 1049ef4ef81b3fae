import { resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchChromium } from '../support/chromium';
import { bundle } from '../support/program';
import type { Trial } from './tearing.fixture';

const fixture = resolve(import.meta.dirname, 'tearing.fixture.tsx');
const cases: Record<18 | 19, Array<[Trial['hook'], Trial['write']]>> = {
  19: [
    ['keyed', 'set'],
    ['cached', 'reload'],
    ['selecting', 'set'],
    ['state', 'set'],
    ['all', 'set'],
  ],
  18: [['keyed', 'set']],
};
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

describe.each([19, 18] as const)('50 slow readers of one key on React %i', (react) => {
  let script: string;
  beforeAll(async () => {
    script = await bundle(fixture, 'browser', { react });
  });

  async function observe(trial: Trial) {
    const page = await browser.newPage();
    try {
      await page.addScriptTag({ content: script });
      const seen = await page.evaluate((given) => window.runTrial(given), trial);
      // A trial proves nothing unless a write came when some readers had rendered and some had not.
      expect(seen.writesAfter.filter((rendered) => rendered > 0 && rendered < 50)).not.toEqual([]);
      return { ...seen, torn: seen.screens.filter((screen) => screen.length > 1) };
    } finally {
      await page.close();
    }
  }

  describe.each(['transition', 'deferred'] as const)('in a %s render', (render) => {
    describe.each(['mount', 'update'] as const)('on %s', (phase) => {
      it.each(cases[react])('never disagree: %s, with a %s midway', async (hook, write) => {
        const { torn, last, writesAfter } = await observe({ render, phase, hook, write });
        expect(torn).toEqual([]);
        expect(last).toEqual(Array(50).fill(String(writesAfter.length)));
      });
    });

    it('do disagree if they read the store directly, so the trial can tell', async () => {
      const { torn } = await observe({ render, phase: 'mount', hook: 'naive', write: 'set' });
      expect(torn).not.toEqual([]);
    });
  });
});
