import type { Page } from 'playwright-core';
import { describe, expect, it } from 'vitest';
import { blockDatabase, errorsIn, serveSite, storedIds } from './persist-page/support';

const openProfile = serveSite();

/** The values under `'item'` that a reader would take as they are, and those that it would reload. */
const seenIn = (page: Page) =>
  page.evaluate(() =>
    Object.fromEntries(
      app.cache
        .entries('item')
        .map(({ key, value, isInvalidated }) => [key[1], isInvalidated ? `stale ${value}` : value]),
    ),
  );

async function openWithItems(kind: string) {
  const profile = await openProfile();
  const page = await profile.open(`storage=${kind}`);
  await page.evaluate(() => {
    app.cache.set(['item', 'a'], 'old');
    app.cache.set(['item', 'b'], 'other');
    return app.flush();
  });
  return { ...profile, page };
}

async function expectAfter(call: string, page: Page) {
  const expected = {
    invalidate: { a: 'stale old', b: 'other' },
    remove: { b: 'other' },
    // The write itself lands only if the database opens in time.
    set: { a: expect.stringMatching(/^(new|stale old)$/), b: 'other' },
    clear: {},
  }[call]!;
  expect(await seenIn(page)).toEqual(expected);
  expect(await errorsIn(page)).toEqual([]);
  // No note is left over.
  expect(await storedIds(page)).toHaveLength(Object.keys(expected).length);
}

describe.each(['invalidate', 'remove', 'set', 'clear'])('%s', (call) => {
  it.each(['indexedDB', 'localStorage'])(
    'outlasts a page that is left in the tick of persist(), on %s',
    async (kind) => {
      const { page, origin, visit } = await openWithItems(kind);
      const left = page.waitForURL('**/note');
      await page.evaluate(
        (url) => location.assign(url),
        `${origin}/?storage=${kind}&callAtStart=${call}&leaveAtStart`,
      );
      await left;
      await visit(page, `storage=${kind}`);
      await expectAfter(call, page);
    },
  );

  it.each(['indexedDB', 'encrypted'])(
    'outlasts a page that is closed while %s has yet to answer',
    async (kind) => {
      const { page, context, origin, visit } = await openWithItems(kind);
      const release = await blockDatabase(page);
      const leaving = await context.newPage();
      await leaving.goto(`${origin}/?storage=${kind}&callAtStart=${call}`);
      await leaving.waitForFunction(() => 'app' in window && app.counts.writes > 0);
      await leaving.close();
      await release();
      await visit(page, `storage=${kind}`);
      await expectAfter(call, page);
    },
  );
});

it.each(['invalidate', 'remove', 'clear'] as const)(
  "%s reaches another tab's record in localStorage, though the page is left at once",
  async (call) => {
    const { open, visit } = await openProfile();
    const leaving = await open('storage=localStorage');
    const other = await open('storage=localStorage');
    await other.evaluate(() => {
      app.cache.set(['item', 'a'], 'old');
      app.cache.set(['item', 'b'], 'other');
      return app.flush();
    });
    await leaving.waitForFunction(() => localStorage.length === 2);
    const left = leaving.waitForURL('**/note');
    await leaving.evaluate((call) => {
      // With timers stopped, no batch can come to the rescue.
      Object.assign(window, { setTimeout: () => 0 });
      void app.cache[call](['item', 'a']);
      location.assign('/note');
    }, call);
    await left;
    await visit(leaving, 'storage=localStorage');
    await expectAfter(call, leaving);
  },
);

it('puts at most 20 notes in localStorage, though the database never answers', async () => {
  const { page, context, origin } = await openWithItems('indexedDB');
  await blockDatabase(page);
  const leaving = await context.newPage();
  for (let visit = 0; visit < 23; visit++) {
    await leaving.goto(`${origin}/?callAtStart=invalidate`);
    await leaving.waitForFunction(() => 'app' in window && app.counts.writes > 0);
  }
  expect(await leaving.evaluate(() => localStorage.length)).toBe(20);
});

it('keeps a note in IndexedDB where localStorage is blocked', async () => {
  const { page, context, visit } = await openWithItems('indexedDB');
  await context.addInitScript(`Object.defineProperty(window, 'localStorage', {
    get() { throw new DOMException('Blocked', 'SecurityError'); },
  })`);
  await visit(page, 'callAtStart=invalidate');
  // The note and the mark.
  expect(await page.evaluate(() => app.counts.writes)).toBe(2);
  await expectAfter('invalidate', page);
});

it('stores a value after the connection to IndexedDB has ended', async () => {
  const { page, visit } = await openWithItems('indexedDB');
  await page.evaluate(async () => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      IDBObjectStore.prototype.put = put;
      this.transaction.db.close();
      return put.apply(this, args);
    };
    for (const value of ['last before the end', 'new']) {
      app.cache.set(['item', 'a'], value);
      await app.flush();
    }
  });
  expect(await errorsIn(page)).toEqual([]);
  await visit(page, 'storage=indexedDB');
  expect(await seenIn(page)).toEqual({ a: 'new', b: 'other' });
});
