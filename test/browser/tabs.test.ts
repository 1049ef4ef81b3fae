import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { errorsIn, itemsIn, serveSite, storedIds } from './persist-page/support';

const openProfile = serveSite();

async function openTwoTabs(query = '') {
  const { open } = await openProfile();
  return [await open(`tabs&${query}`), await open(`tabs&${query}`)] as const;
}

let lastMark = 0;

/** Waits until one page has handled all that the other has sent, since a channel keeps order. */
async function catchUp(from: Page, to: Page) {
  const mark = ++lastMark;
  await from.evaluate((mark) => app.cache.set(['item', 'shared', 'mark'], mark), mark);
  await to.waitForFunction((mark) => app.cache.get(['item', 'shared', 'mark']) === mark, mark, {
    polling: 20,
  });
}

const commandsHeardBy = (page: Page) =>
  page.evaluate(() => app.events.filter((event) => /^(invalidate|remove|clear)/.test(event)));

it('refreshes one page after a mutation in the other', async () => {
  const [first, second] = await openTwoTabs('note');
  await second.getByText('First note').waitFor();
  await first.getByRole('button', { name: 'Edit' }).click();
  await second.getByText('Edited note').waitFor();
  expect(await commandsHeardBy(second)).toEqual(['invalidate note']);
});

it('handles each message once, with no echo', async () => {
  const [first, second] = await openTwoTabs();
  for (const page of [first, second]) {
    await page.evaluate(() => ['a', 'b', 'c'].forEach((id) => app.cache.set(['item', id], id)));
  }
  await first.evaluate(() => {
    void app.cache.invalidate(['item', 'a']);
    void app.cache.invalidate((key) => key[1] === 'b');
    app.cache.remove(['item', 'c']);
    app.cache.clear();
  });
  await catchUp(first, second);
  await catchUp(second, first);

  const expected = ['invalidate item/a', 'invalidate item/b', 'remove item/c', 'clear'];
  expect([await commandsHeardBy(first), await commandsHeardBy(second)]).toEqual([
    expected,
    expected,
  ]);
});

it('sends the values in share, and no others', async () => {
  const [first, second] = await openTwoTabs();
  await first.evaluate(() => {
    app.cache.set(['item', 'own'], 1);
    app.cache.set(['item', 'shared'], { at: new Date(5), count: 1n });
  });
  await expect.poll(() => itemsIn(second)).toEqual({ shared: { at: new Date(5), count: 1n } });
});

it.each(['indexedDB', 'localStorage', 'encrypted'])(
  'logout clears both pages and %s, while the other page is busy writing',
  async (kind) => {
    const [first, second] = await openTwoTabs(`storage=${kind}`);
    await second.evaluate(() => {
      let count = 0;
      const timer = setInterval(() => {
        app.cache.set(['item', count % 50], 'private');
        app.cache.set(['item', 'shared'], 'private');
        if (count++ % 3 === 0) void app.flush();
      }, 5);
      app.cache.subscribe(({ type }) => type === 'clear' && clearInterval(timer));
    });
    await expect.poll(async () => (await storedIds(first)).length).toBeGreaterThan(5);

    await first.evaluate(() => app.cache.clear());
    await second.waitForFunction(() => app.events.includes('clear'), null, { polling: 20 });
    await catchUp(second, first);
    for (const page of [first, second]) {
      await page.evaluate(() => app.flush());
      expect(await page.evaluate(() => app.cache.entries().map(({ value }) => value))).toEqual([
        lastMark,
      ]);
    }
    await expect.poll(() => storedIds(first)).toEqual([expect.stringContaining('mark')]);
  },
);

it('invalidates a record that only a tab now closed knew', async () => {
  const { open } = await openProfile();
  const [first, second] = [await open(''), await open('')];
  await second.evaluate(async () => {
    await app.cache.fetch(['item', 'a'], () => 1, { tags: ['billing'] });
    await app.flush();
  });
  await second.close();
  await first.evaluate(() => app.cache.invalidate({ tag: 'billing' }).then(app.flush));
  const third = await open('');
  expect(await third.evaluate(() => app.cache.entries())).toMatchObject([
    { value: 1, isInvalidated: true },
  ]);
});

it('ignores foreign messages, and reports a change that it cannot read', async () => {
  const [first, second] = await openTwoTabs();
  await second.evaluate(() => app.cache.set(['item', 'a'], 1));
  await first.evaluate(async () => {
    const name = 'react-keyed-cache:default';
    const [stranger, witness] = [new BroadcastChannel(name), new BroadcastChannel(name)];
    const stamp = { format: 1, from: 1, sentAt: 1, heardUntil: 1 };
    for (const data of [null, 'clear', { type: 'clear' }, { ...stamp, changes: ['{'] }, 'end']) {
      stranger.postMessage(data);
    }
    await new Promise(
      (resolve) => (witness.onmessage = ({ data }) => data === 'end' && resolve(0)),
    );
  });
  await catchUp(first, second);
  expect(await commandsHeardBy(second)).toEqual([]);
  expect(await errorsIn(second)).toEqual([expect.stringContaining('cannot be read')]);
  expect(await itemsIn(second)).toMatchObject({ a: 1 });
});

it('does nothing in a page without BroadcastChannel', async () => {
  const { open, context, visit } = await openProfile();
  const [first, second] = [await open('tabs'), await open('tabs')];
  const old = await context.newPage();
  await old.addInitScript(() => Reflect.deleteProperty(window, 'BroadcastChannel'));
  await visit(old, 'tabs');
  await old.evaluate(() => app.cache.clear());
  await catchUp(first, second);
  expect([await commandsHeardBy(second), await errorsIn(old)]).toEqual([[], []]);
  expect(await itemsIn(old)).toEqual({});
});
