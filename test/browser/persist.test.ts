import { describe, expect, it } from 'vitest';
import { blockDatabase, errorsIn, itemsIn, serveSite, storedIds } from './persist-page/support';

const openProfile = serveSite();
const idOf = (name: string) => `react-keyed-cache:default:["item","${name}"]`;

async function openWith(query: string) {
  const profile = await openProfile();
  const page = await profile.open(query);
  return { ...profile, page, reload: (more = '') => profile.visit(page, `${query}&${more}`) };
}

describe.each(['indexedDB', 'localStorage', 'encrypted'])('%s', (kind) => {
  it('keeps Date, Map, Set, BigInt and any script across a reload', async () => {
    const { page, reload } = await openWith(`storage=${kind}`);
    const text = 'Ünï Ελληνικά 日本語 العربية हिन्दी 🙂 </script> \u2028 \0';
    await page.evaluate((text) => {
      const map = new Map([[new Date(5), new Set([2n ** 70n])]]);
      app.cache.set(['item', text], { text, map, half: '\ud83d' });
      return app.flush();
    }, text);
    await reload();

    const seen = await page.evaluate((text) => {
      const value = app.cache.get(['item', text]);
      const [[date, set]] = value.map;
      const types = [value.map instanceof Map, set instanceof Set];
      return [value.text, value.half.charCodeAt(0), date, [...set], types];
    }, text);
    expect(seen).toEqual([text, 0xd83d, new Date(5), [2n ** 70n], [true, true]]);
    expect(await errorsIn(page)).toEqual([]);
  });

  it('has nothing after clear() with writes queued and under way', async () => {
    const { page, reload } = await openWith(`storage=${kind}`);
    await page.evaluate(async () => {
      app.cache.set(['item', 'stored'], 1);
      await app.flush();
      app.cache.set(['item', 'under way'], 2);
      dispatchEvent(new Event('pagehide'));
      app.cache.set(['item', 'queued'], 3);
      app.cache.clear();
      await app.flush();
    });
    await reload();
    expect([await itemsIn(page), await storedIds(page)]).toEqual([{}, []]);
  });
});

describe.each(['indexedDB', 'localStorage'])('%s', (kind) => {
  async function openWithItems(more = '') {
    const opened = await openWith(`storage=${kind}&${more}`);
    await opened.page.evaluate(() => {
      app.cache.set(['item', 'a'], 1);
      app.cache.set(['item', 'b'], 2);
      return app.flush();
    });
    return opened;
  }

  it('shows stored data with the backend unreachable, and refreshes on reconnect', async () => {
    const { page, reload, backend, context } = await openWith(`storage=${kind}&note`);
    await page.getByText('First note').waitFor();
    await page.evaluate(() => app.flush());
    Object.assign(backend, { note: 'Second note', isReachable: false });

    await reload();
    await page.waitForFunction(() => app.events.includes('error note'));
    expect(await page.locator('output').innerText()).toBe('First note');
    await context.setOffline(true);
    await page.waitForFunction(() => !navigator.onLine && !app.cache.entries()[0].isLoading);
    backend.isReachable = true;
    await context.setOffline(false);
    await page.getByText('Second note').waitFor();
    expect(await page.evaluate(() => app.counts.fallbacks)).toBe(0);
  });

  it('writes one record for one change among 1,000', async () => {
    const { page, reload } = await openWith(`storage=${kind}`);
    await page.evaluate(() => {
      for (let id = 0; id < 1000; id++) app.cache.set(['item', id], id);
      return app.flush();
    });
    await reload();
    const seen = await page.evaluate(async () => {
      app.cache.set(['item', 7], 'changed');
      await app.flush();
      return [app.cache.stats().entries, app.counts.writes];
    });
    expect(seen).toEqual([1000, 1]);
  });

  it('writes a change that is made just as the page is left', async () => {
    const { page, origin, reload } = await openWithItems();
    // With timers stopped, no batch can come to the rescue.
    await page.evaluate(() => {
      Object.assign(window, { setTimeout: () => 0 });
      app.cache.set(['item', 'last'], 3);
    });
    await page.goto(`${origin}/note`);
    await reload();
    expect(await itemsIn(page)).toEqual({ a: 1, b: 2, last: 3 });
  });

  it('writes an invalidation and a removal that are made just as the page is left', async () => {
    const { page, reload } = await openWithItems();
    const left = page.waitForURL('**/note');
    await page.evaluate(() => {
      Object.assign(window, { setTimeout: () => 0 });
      void app.cache.invalidate(['item', 'a']);
      app.cache.remove(['item', 'b']);
      location.assign('/note');
    });
    await left;
    await reload();
    expect(await page.evaluate(() => app.cache.entries('item'))).toMatchObject([
      { value: 1, isInvalidated: true },
    ]);
  });

  it('keeps an invalidation from during the restore, also for the visit after', async () => {
    const { page, reload } = await openWithItems();
    const marks = () => page.evaluate(() => app.cache.entries().map((info) => info.isInvalidated));
    await reload('invalidateAtStart');
    expect(await marks()).toEqual([true, true]);
    await reload();
    expect(await marks()).toEqual([true, true]);
  });

  it('has nothing after clear() during the restore', async () => {
    const { page, reload } = await openWithItems();
    await reload('clearAtStart');
    expect([await itemsIn(page), await storedIds(page)]).toEqual([{}, []]);
  });

  it('reports a cut-off record and foreign text once each, and keeps all else', async () => {
    const { page, reload } = await openWithItems();
    await page.evaluate(
      async ([cutOff, foreign]) => {
        await app.raw.set(cutOff, new Map(await app.raw.entries()).get(cutOff)!.slice(0, -2));
        await app.raw.set(foreign, 'hello');
        await app.raw.set('theme', 'dark');
      },
      [idOf('a'), idOf('foreign')],
    );
    await reload();
    expect(await itemsIn(page)).toEqual({ b: 2 });
    expect((await errorsIn(page)).sort()).toEqual(
      ['a', 'foreign'].map((name) => expect.stringContaining(`${idOf(name)} is damaged`)),
    );
    await reload();
    expect([await errorsIn(page), await storedIds(page)]).toEqual([[], [idOf('b'), 'theme']]);
  });

  it('reports a full quota once, and loses no other record', async () => {
    const { context, origin, visit } = await openProfile();
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1_000_000 });
    await visit(page, `storage=${kind}`);

    const kept = await page.evaluate(async () => {
      // Random, since IndexedDB compresses what it stores.
      const big = Array.from({ length: 600_000 }, () => Math.random().toString(36)).join('');
      for (const round of [1, 2]) {
        // Has Chromium measure its usage now. If it does so during the big write, it may count that
        // text although it refuses it, and then refuses every write.
        await navigator.storage.estimate();
        app.cache.set(['item', `big ${round}`], big);
        app.cache.set(['item', `small ${round}`], round);
        await app.flush();
      }
      return app.cache.get(['item', 'big 2']) === big;
    });
    expect(kept).toBe(true);
    expect(await errorsIn(page)).toEqual([expect.stringContaining('QuotaExceededError')]);
    expect(await storedIds(page)).toEqual([idOf('small 1'), idOf('small 2')]);
  });
});

it('restores 10,000 records from IndexedDB, and writes none back', async () => {
  const { page, reload } = await openWith('');
  await page.evaluate(() => {
    for (let id = 0; id < 10_000; id++) app.cache.set(['item', id], id);
  });
  await expect.poll(async () => (await storedIds(page)).length, { timeout: 90_000 }).toBe(10_000);
  await reload();
  await page.waitForFunction(() => app.cache.stats().entries === 10_000);
  expect(await page.evaluate(() => app.flush().then(() => app.counts.writes))).toBe(0);
});

it('lets its database be deleted, and stores later changes in a new one', async () => {
  const { page } = await openWith('');
  await page.evaluate(async () => {
    await new Promise((resolve, reject) => {
      Object.assign(indexedDB.deleteDatabase('react-keyed-cache'), {
        onsuccess: resolve,
        onblocked: reject,
      });
    });
    app.cache.set(['item', 'a'], 1);
    await app.flush();
  });
  expect([await storedIds(page), await errorsIn(page)]).toEqual([[idOf('a')], []]);
});

it('carries on from memory while IndexedDB is blocked, and restores when it answers', async () => {
  const { page, open, context, origin } = await openWith('');
  await page.evaluate(() => {
    app.cache.set(['item', 'a'], 1);
    return app.flush();
  });
  const release = await blockDatabase(await open(''));

  const blocked = await context.newPage();
  await blocked.goto(`${origin}/?note`);
  await blocked.getByText('First note').waitFor();
  expect(await itemsIn(blocked)).toEqual({});
  await release();
  await expect.poll(() => itemsIn(blocked)).toEqual({ a: 1 });
  expect(await blocked.evaluate(() => app.errors)).toEqual([
    expect.stringContaining('TimeoutError'),
  ]);
});
