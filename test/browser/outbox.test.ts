import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium';
import { servePage } from '../support/serve-page';
import { createBackend } from './outbox-page/backend';
import type { WordsApp } from './outbox-page/main';

declare const words: WordsApp;

let backend: ReturnType<typeof createBackend>;
let site: Awaited<ReturnType<typeof servePage>>;
let browser: Browser;

beforeAll(async () => {
  site = await servePage(`${import.meta.dirname}/outbox-page/main.tsx`, '/words', (...exchange) =>
    backend.handle(...exchange),
  );
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  site?.close();
});

async function visit(page: Page, query = '') {
  await page.goto(`${site.origin}/?${query}`);
  await page.locator('#words[aria-busy=false]').waitFor({ state: 'attached' });
  return page;
}

/** Starts with a new backend and a new browser profile. */
async function openProfile() {
  backend = createBackend();
  const context = await browser.newContext();
  const uncaught: Error[] = [];
  context.on('weberror', (event) => uncaught.push(event.error()));
  onTestFinished(() => context.close().then(() => expect(uncaught).toEqual([])));
  return {
    context,
    open: async (query?: string) => visit(await context.newPage(), query),
    /** Has the browser fire `online`. Until then only the backend is down, so that pages can load. */
    async reconnect() {
      await context.setOffline(true);
      backend.isReachable = true;
      await context.setOffline(false);
    },
  };
}

const add = (page: Page, ...list: string[]) => page.evaluate((list) => words.add(...list), list);
const shown = (page: Page) => expect.poll(() => page.textContent('#words'));
const unsent = (page: Page) => expect.poll(() => page.locator('li span').allTextContents());
const stored = (page: Page) =>
  expect.poll(() => page.evaluate(async () => [...(await words.database.entries())].length));
const applied = () => expect.poll(() => backend.words().join());
const reports = (page: Page) => page.evaluate(() => words.state.errors);

it('shows five offline edits after a reload, then sends them in order with no flash', async () => {
  const { context, open, reconnect } = await openProfile();
  backend.applied.set('earlier', { word: 'old', user: 'ann' });
  const page = await open();
  await page.evaluate(() => words.flush());
  await context.setOffline(true);
  await add(page, ...'abcde');
  await stored(page).toBe(5);

  backend.isReachable = false;
  await context.setOffline(false);
  await visit(page);
  await shown(page).toBe('old,a,b,c,d,e');
  backend.applied.set('meanwhile', { word: 'theirs', user: 'ann' });
  await reconnect();

  await shown(page).toBe('old,theirs,a,b,c,d,e');
  await stored(page).toBe(0);
  expect(backend.sent()).toBe('a,b,c,d,e');
  const states = await page.evaluate(() => words.state.shown);
  expect(states).toEqual(['old,a,b,c,d,e', 'old,theirs,a,b,c,d,e']);
});

describe('a page that closes', () => {
  it.each([
    { when: 'before the record is stored', stalled: 'set', before: '', records: 0, after: 'z' },
    { when: 'after the record is stored', isDown: true, before: '', after: 'a,z' },
    { when: 'during the request', isUnanswered: true, before: 'a', after: 'a,a,z' },
    { when: 'between the answer and the delete', stalled: 'delete', before: 'a', after: 'a,a,z' },
  ])('$when', async ({ stalled = '', isDown, isUnanswered, before, records = 1, after }) => {
    const { open } = await openProfile();
    const page = await open('stallable');
    await page.evaluate((method) => (words.state.stalled = method), stalled);
    backend.isReachable = !isDown;
    if (isUnanswered) backend.unanswered.add('a');
    await add(page, 'a');
    await expect.poll(backend.sent).toBe(before);
    await stored(page).toBe(records);
    if (stalled === 'delete') await unsent(page).toEqual([]);
    await page.close();

    backend.isReachable = true;
    const next = await open();
    await add(next, 'z');
    await expect.poll(backend.sent).toBe(after);
    await stored(next).toBe(0);
    expect(backend.words()).toEqual(records ? ['a', 'z'] : ['z']);
  });
});

it('has another of three tabs take over from the one that is sending', async () => {
  const { open } = await openProfile();
  const pages = [await open(), await open(), await open()];
  backend.unanswered.add('first');
  await add(pages[0], 'first');
  await applied().toBe('first');
  const lists = ['a', 'b', 'c'].map((tab) => [1, 2, 3].map((number) => tab + number));
  await Promise.all(pages.map((page, at) => add(page, ...lists[at])));
  for (const page of pages) await unsent(page).toHaveLength(10);
  const all = (await pages[0].textContent('#words'))!;
  expect(all.split(',').toSorted()).toEqual([...lists.flat(), 'first']);
  for (const page of pages) await shown(page).toBe(all);

  await pages.shift()!.close();
  await applied().toBe(all);
  for (const page of pages) {
    await unsent(page).toEqual([]);
    await shown(page).toBe(all);
  }
  expect([backend.sent(), backend.mostAtOnce]).toEqual([`first,${all}`, 1]);
});

it('rolls a refused write back alone, to be retried or discarded', async () => {
  const { open } = await openProfile();
  const page = await open();
  backend.refused.add('b').add('c');
  await add(page, ...'abcd');
  await unsent(page).toEqual(['b failed', 'c queued', 'd queued']);
  await shown(page).toBe('a,c,d');

  backend.refused.delete('b');
  await page.getByText('Retry b').click();
  await unsent(page).toEqual(['c failed', 'd queued']);
  await page.getByText('Discard c').click();
  await applied().toBe('a,b,d');
  await shown(page).toBe('a,b,d');
});

it('pauses on a 401, and resumes with the new credentials', async () => {
  const { open } = await openProfile();
  const page = await open();
  await page.evaluate(() => ((words.state.token = 'expired'), words.add('a', 'b')));
  await expect.poll(() => page.evaluate(() => String(words.pending()[0].error))).toMatch('401');
  await page.evaluate(() => ((words.state.token = 'ann'), words.resume()));
  await applied().toBe('a,b');
  expect(backend.received.map(({ user }) => user)).toEqual(['expired', 'ann', 'ann']);
});

it("sends and shows none of the last user's writes", async () => {
  const { open, reconnect } = await openProfile();
  const page = await open();
  backend.isReachable = false;
  await add(page, 'secret');
  await stored(page).toBe(1);
  await visit(page, 'owner=bob');
  await reconnect();
  await add(page, 'mine');
  await unsent(page).toEqual([]);
  expect(backend.received).toMatchObject([{ word: 'mine', user: 'bob' }]);
  expect(await page.evaluate(() => words.state.shown)).toEqual(['', 'mine']);

  await visit(page);
  await applied().toBe('secret');
});

it('makes the first load of an entry whose change is still waiting', async () => {
  const { context, open } = await openProfile();
  backend.isReachable = false;
  const page = await open();
  await add(page, 'a');
  await stored(page).toBe(1);

  // From here on only loads get through.
  await context.route('**/words', (route) =>
    route.request().method() === 'POST' ? route.abort() : route.continue(),
  );
  backend.isReachable = true;
  backend.applied.set('earlier', { word: 'old', user: 'ann' });
  await visit(page);
  await shown(page).toBe('old,a');
  await unsent(page).toHaveLength(1);
});

describe('trouble is reported once and costs nothing else:', () => {
  async function expectOneReport(page: Page, report: string) {
    await add(page, 'a', 'b');
    await applied().toBe('a,b');
    await unsent(page).toEqual([]);
    expect(await reports(page)).toEqual([expect.stringContaining(report)]);
  }

  it('a damaged record', async () => {
    const page = await (await openProfile()).open();
    await page.evaluate(() => words.database.set('react-keyed-cache/outbox:default:ann:1', '{"fo'));
    await expectOneReport(await visit(page), 'cannot be sent');
  });

  it('a full storage', async () => {
    const { context, open } = await openProfile();
    const session = await context.newCDPSession(await context.newPage());
    await session.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: 1 });
    await expectOneReport(await open('forgetful'), 'QuotaExceededError');
  });

  it('a blocked storage', async () => {
    const { context, open } = await openProfile();
    await context.addInitScript(() => {
      const refusal = new DOMException('Access is denied', 'SecurityError');
      // A new page's about:blank has no locks.
      if (navigator.locks) navigator.locks.request = () => Promise.reject(refusal);
      indexedDB.open = () => {
        throw refusal;
      };
    });
    await expectOneReport(await open('forgetful'), 'SecurityError');
  });

  it('arguments that cannot be serialized', async () => {
    const page = await (await openProfile()).open();
    await page.evaluate(() => words.add({ toString: () => 'a' } as string, 'b'));
    await applied().toBe('a,b');
    expect(await reports(page)).toEqual([expect.stringContaining('cannot be stored')]);
  });
});
