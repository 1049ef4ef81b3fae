import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inEachEngine, type Engine } from '../support/browsers';
import { minifiedSite } from '../support/minified-site';
import { asyncForms, syncForms } from './engines-page/forms';
import type { App } from './engines-page/main';

declare const app: App;

const serve = minifiedSite(join(import.meta.dirname, 'engines-page'));

/** Opens the page. An uncaught or logged error fails the test. */
async function openPage(engine: Engine, origin?: string) {
  const tab = await engine.open(origin ?? (await serve()));
  onTestFinished(async () => expect(await tab.evaluate(() => app.errors)).toEqual([]));
  const requests = () => tab.evaluate(() => app.requests);
  return {
    ...tab,
    requests,
    show: ((...args) => tab.evaluate((...args) => app.show(...args), ...args)) as App['show'],
    shows: (text: string) =>
      expect.poll(() => tab.evaluate(() => document.body.innerText.trim())).toBe(text),
    click: () => tab.evaluate(() => document.querySelector('button')!.click()),
    /** Waits for a request, and answers it. `null` fails it. */
    answer: (name: string, value: string | null) =>
      expect
        .poll(() => tab.evaluate((...args) => app.answer(...args), name, value), {
          message: `requests for ${name}`,
        })
        .toBeGreaterThan(0),
  };
}

inEachEngine((engine) => {
  test.each(Object.keys(asyncForms))('%s loads once, and once more when asked', async (name) => {
    const page = await openPage(engine);
    await page.show('Form', { name: name as keyof typeof asyncForms });
    await page.shows('loading');
    await page.answer('item', 'first');
    await page.shows('first');
    expect(await page.requests()).toEqual(['item']);

    await page.click();
    await page.answer('item', 'second');

    await page.shows('second');
    expect(await page.requests()).toEqual(['item', 'item']);
  });

  test.each(Object.keys(syncForms))('%s runs once, and once more when asked', async (name) => {
    const page = await openPage(engine);
    const render = () => page.show('Form', { name: name as keyof typeof syncForms });
    await render();
    await page.shows('run 1');
    await render();

    await page.click();

    await page.shows('run 2');
  });

  describe("a page that replaces one that is loading never shows the other's value", () => {
    test.each([
      ['a custom hook', 10],
      ['lazy routes', 10],
      ['lazy routes', 0],
    ] as const)('with %s and a stackTraceLimit of %i', async (router, limit) => {
      const page = await openPage(engine);
      await page.evaluate((limit) => void (Error.stackTraceLimit = limit), limit);
      await page.show('Route', { router, page: 'user' });
      await expect.poll(page.requests).toEqual(['user 1']);

      await page.show('Route', { router, page: 'post' });
      await page.answer('user 1', 'a user');
      await page.answer('post 1', 'a post');

      await page.shows('post page: a post');
      expect(await page.requests()).toEqual(['user 1', 'post 1']);
      if (router !== 'lazy routes') return;
      // Were the minifier to leave them different, this test would prove less than it says.
      const { user, post } = await page.evaluate(() => app.sources);
      expect(post).toBe(user);
    });
  });

  describe('a boundary that code resets some time after a failure loads again', () => {
    test.each([
      ['a suspended read', false],
      ['a growing feed', false],
      ['a growing feed', true],
    ] as const)('beside %s (invalidated first: %s)', async (beside, isInvalidated) => {
      const page = await openPage(engine);
      await page.show('Account', { session: 1, beside });
      await page.shows('loading');
      // React holds an error back for 300 ms after a fallback. A late tick of the feed in that time
      // costs one more request, which test/react/resets.test.tsx bounds on a fake clock.
      await pause(400);
      await page.answer('account', null);
      await page.shows('failed');
      await pause(1500);

      if (isInvalidated) await page.evaluate(() => app.cache.invalidate('account'));
      await page.show('Account', { session: 2, beside });
      await page.answer('account', 'signed in');

      await page.shows('signed in');
      expect((await page.requests()).filter((name) => name === 'account')).toHaveLength(2);
    });
  });

  test.each(['IndexedDB', 'localStorage'])('%s keeps a value over a reload', async (kind) => {
    const page = await openPage(engine);
    const start = () =>
      page.evaluate(async (kind) => {
        const storage = kind === 'localStorage' ? app.webStorage(localStorage) : undefined;
        const { flush } = app.persist({ include: ['note'], storage });
        Object.assign(window, { flush });
        // On a busy machine `ready` may give up before the storage answers.
        await flush();
        app.show('Read', { name: 'note' });
      }, kind);
    await start();
    await page.answer('note', 'stored');
    await page.shows('stored');
    await page.evaluate(() => Reflect.get(window, 'flush')());

    await page.reload();
    await start();

    await page.shows('stored');
    expect(await page.requests()).toEqual([]);
  });

  test('a set just before a reload does not leave the old value counting as fresh', async () => {
    const page = await openPage(engine);
    await page.evaluate(async () => {
      const { flush } = app.persist({ include: ['note'] });
      app.cache.set('note', 'old');
      await flush();
      // As late as can be, so that no batch has begun.
      addEventListener('pagehide', () => app.cache.set('note', 'new'), true);
    });

    await page.reload();

    const restored = await page.evaluate(async () => {
      await app.persist({ include: ['note'] }).flush();
      const [{ value, isInvalidated }] = app.cache.entries('note');
      return isInvalidated ? `stale ${value}` : value;
    });
    expect(['new', 'stale old']).toContain(restored);
  });

  test('tabs pass on an invalidation, a shared value and a logout', async () => {
    const origin = await serve();
    const [sender, receiver] = [await openPage(engine, origin), await openPage(engine, origin)];
    for (const page of [sender, receiver]) {
      await page.evaluate(() => void app.syncTabs({ share: ['theme'] }));
    }
    const theme = () => receiver.evaluate(() => app.cache.get('theme'));
    await receiver.show('Read', { name: 'note' });
    await receiver.answer('note', 'first');
    await receiver.shows('first');

    await sender.evaluate(() => app.cache.invalidate('note'));
    await receiver.answer('note', 'second');
    await receiver.shows('second');

    await sender.evaluate(() => void app.cache.set('theme', 'dark'));
    await expect.poll(theme).toBe('dark');

    await sender.evaluate(() => app.cache.clear());
    await receiver.shows('loading');
    expect(await theme()).toBeUndefined();
  });
});
