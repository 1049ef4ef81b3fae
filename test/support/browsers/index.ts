import { launch } from 'puppeteer-core';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { launchChromium } from '../chromium';
import { findProgram } from '../find-program';
import type { Driver, Tab } from './types';
import { launchWebKit } from './webkit';

export type { Tab };

const launchers = {
  async Chromium() {
    const browser = await launchChromium();
    const context = await browser.newContext();
    return { newPage: () => context.newPage(), close: () => browser.close() };
  },
  Firefox: () =>
    launch({
      browser: 'firefox',
      executablePath: findProgram('FIREFOX_PATH', 'firefox-esr', 'firefox'),
      headless: true,
      timeout: 120_000,
      extraPrefsFirefox: {
        'app.update.enabled': false,
        'datareporting.policy.dataSubmissionEnabled': false,
        'toolkit.telemetry.enabled': false,
        'network.captive-portal-service.enabled': false,
        'network.connectivity-service.enabled': false,
      },
    }),
  WebKit: launchWebKit,
} satisfies Record<string, () => Promise<Driver>>;

/** What a suite gets of its browser. */
export interface Engine {
  name: keyof typeof launchers;
  /** Opens a tab, which closes when the test ends. Tabs of one origin share their storage. */
  open(url: string): Promise<Tab>;
}

async function openTab(driver: Driver, url: string): Promise<Tab> {
  const tab = await driver.newPage();
  onTestFinished(async () => void (await tab.close()));
  await tab.goto(url);
  return {
    goto: (next) => tab.goto(next),
    reload: () => tab.reload(),
    // As text, since each protocol has its own idea of `undefined`.
    async evaluate(fn, ...args) {
      const call = `(${fn})(...${JSON.stringify(args)})`;
      const text = await tab.evaluate(`(async () => JSON.stringify({ result: await ${call} }))()`);
      return JSON.parse(text as string).result;
    },
  };
}

/**
 * Declares a suite once for each of Chromium, Firefox and WebKit. `-t Firefox` runs one of them.
 *
 * @example
 * inEachEngine(({ open }) => {
 *   test('has a title', async () => {
 *     const tab = await open(url);
 *     await expect.poll(() => tab.evaluate(() => document.title)).toBe('Tasks');
 *   });
 * });
 */
export function inEachEngine(suite: (engine: Engine) => void): void {
  describe.each(Object.keys(launchers) as Array<Engine['name']>)('in %s', (name) => {
    let driver: Driver;
    beforeAll(async () => void (driver = await launchers[name]()));
    afterAll(async () => void (await driver?.close()));
    suite({ name, open: (url) => openTab(driver, url) });
  });
}
