import type { Locator } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { buildPage, openPage, serveDevtoolsPage } from './devtools.support';

serveDevtoolsPage();

const styleOf = (locator: Locator, name: string) =>
  locator.evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), name);
const hasFocus = (locator: Locator) => locator.evaluate((element) => element.matches(':focus'));
const keyOf = (row: Locator) => row.locator('code').first().textContent();

/** Whether a row is wholly on screen, below the table's headings. */
async function isInView(row: Locator, grid: Locator) {
  const [box, frame] = [(await row.boundingBox())!, (await grid.boundingBox())!];
  return box.y >= frame.y + box.height - 1 && box.y + box.height <= frame.y + frame.height + 1;
}

test('a production page downloads the panel only when it is enabled', async () => {
  const hasPanel = (scripts: string[]) => scripts.some((text) => text.includes('Panel height'));
  const disabled = await openPage('open');
  const enabled = await openPage('open&enabled');
  await enabled.panel.waitFor();

  expect(hasPanel(enabled.scripts)).toBe(true);
  expect(hasPanel(disabled.scripts)).toBe(false);
  expect(await disabled.page.locator('cache-devtools').count()).toBe(0);
});

describe('the button', () => {
  test.each([
    ['', ['right', 'bottom']],
    ['&position=bottom-left', ['left', 'bottom']],
    ['&position=top-left', ['left', 'top']],
    ['&position=top-right', ['right', 'top']],
  ])('with "%s" sits at the %s', async (query, sides) => {
    const { launcher } = await openPage(`enabled${query}`);

    for (const side of sides) expect(await styleOf(launcher, side)).toBe('16px');
    expect((await launcher.boundingBox())!.width).toBeLessThan(100);
  });

  test("lets clicks through to a modal that turns off the body's pointer events", async () => {
    const { page, launcher, panel, button } = await openPage('enabled');
    const { x, y } = (await launcher.boundingBox())!;
    await page.evaluate(() => {
      document.body.style.pointerEvents = 'none';
      const submit = document.body.appendChild(document.createElement('button'));
      submit.style.cssText = 'position: fixed; inset: 0; width: 100%; pointer-events: auto';
      submit.onclick = () => (document.title = 'Submitted');
    });

    await page.mouse.click(x + 20, y + 15);
    expect([await page.title(), await panel.count()]).toEqual(['Submitted', 0]);

    // The panel hides what is under it, so it keeps its clicks.
    await launcher.press('Enter');
    await button('Clear cache').click({ trial: true });
  });
});

describe('styles', () => {
  test('apply under a strict CSP, and follow light and dark', async () => {
    const { page, panel } = await openPage();
    expect(await styleOf(panel, 'position')).toBe('fixed');
    expect(await styleOf(panel, 'background-color')).toBe('rgb(255, 255, 255)');

    await page.emulateMedia({ colorScheme: 'dark' });

    expect(await styleOf(panel, 'background-color')).toBe('rgb(21, 24, 30)');
  });

  test('do not reach an element of the app that has the same class', async () => {
    const { page, launcher } = await openPage('enabled');

    expect(await styleOf(launcher, 'position')).toBe('fixed');
    expect(await styleOf(page.getByRole('button', { name: 'React' }), 'position')).toBe('static');
  });

  test("of the page do not change the panel's look or place", async () => {
    const { page, panel, button } = await openPage();
    const look = async () => ({
      panel: await panel.boundingBox(),
      button: await button('Invalidate all').boundingBox(),
      color: await styleOf(button('Invalidate all'), 'color'),
    });
    const before = await look();

    await page.addStyleTag({ url: 'loud.css' });

    expect(await styleOf(page.locator('h1'), 'color')).toBe('rgb(255, 0, 0)');
    expect(await look()).toEqual(before);
  });

  test('of the page can move the button through its part', async () => {
    const { page, launcher } = await openPage('enabled');

    await page.addStyleTag({ url: 'moved.css' });

    expect((await launcher.boundingBox())!.x).toBe(16);
  });

  test('fit every control on a phone', async () => {
    const { panel, rows, detail, fill } = await openPage(undefined, {
      viewport: { width: 360, height: 740 },
    });
    await fill();
    await rows.filter({ hasText: 'activity' }).click();
    await detail.waitFor();

    const edges = await panel
      .locator('button, input')
      .evaluateAll((controls) => controls.map((each) => each.getBoundingClientRect().right));

    expect(Math.max(...edges)).toBeLessThanOrEqual(360);
  });
});

test('the keyboard alone opens it, finds an entry, reads it, removes it and closes it', async () => {
  const { page, launcher, search, grid, rows, selected, detail, button, fill } =
    await openPage('enabled');
  const { keyboard } = page;
  async function tabTo(target: Locator) {
    await target.waitFor();
    for (let presses = 0; presses < 30 && !(await hasFocus(target)); presses++) {
      await keyboard.press('Tab');
    }
    expect(await hasFocus(target)).toBe(true);
  }
  await fill();

  await tabTo(launcher);
  await keyboard.press('Enter');
  await expect.poll(() => hasFocus(search)).toBe(true);
  await keyboard.type('task 3');
  await expect.poll(() => rows.count()).toBe(1);
  await tabTo(grid);
  await keyboard.press('ArrowDown');
  expect(await keyOf(selected)).toBe('["task", 3]');

  await tabTo(detail.getByRole('tree'));
  for (const key of ['End', 'ArrowRight', 'ArrowDown', 'ArrowDown']) await keyboard.press(key);
  expect(await detail.getByRole('treeitem', { selected: true }).textContent()).toBe(
    'role: "maintainer"',
  );

  await tabTo(button('Remove'));
  await keyboard.press('Space');
  await detail.getByText('No longer in the cache.').waitFor();
  await keyboard.press('Escape');
  await expect.poll(() => hasFocus(launcher)).toBe(true);
});

test("typing in the panel does not set off the app's shortcuts", async () => {
  const { page, search } = await openPage();
  await page.evaluate(() =>
    document.addEventListener('keydown', ({ key }) => (document.title = key)),
  );
  await page.keyboard.press('a');

  await search.press('b');

  expect(await search.inputValue()).toBe('b');
  expect(await page.title()).toBe('a');
});

test('the top edge resizes the panel by dragging and by arrow keys', async () => {
  const { page, panel } = await openPage();
  const top = async () => Math.round((await panel.boundingBox())!.y);

  await page.mouse.move(600, await top());
  await page.mouse.down();
  await page.mouse.move(600, 215);
  await page.mouse.up();
  await expect.poll(top).toBe(215);

  await panel.getByRole('separator').press('ArrowDown');
  await expect.poll(top).toBe(215 + 860 * 0.05);
});

describe('with 10,000 entries', () => {
  test('few rows exist, and scrolling, keys and search reach every entry', async () => {
    const { grid, rows, selected, search, tab, addItems } = await openPage();
    await addItems(9999);
    await tab('Entries 10,000').waitFor();
    expect(await rows.count()).toBeLessThan(60);

    await grid.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
    expect(await isInView(rows.filter({ hasText: '["item", 5003]' }), grid)).toBe(true);
    expect(await rows.count()).toBeLessThan(60);

    await grid.press('End');
    await grid.press('ArrowUp');
    expect(await keyOf(selected)).toBe('["item", 9999]');
    await grid.press('PageUp');
    await grid.press('PageUp');
    expect(await isInView(selected, grid)).toBe(true);

    await search.fill('77');
    expect(await keyOf(rows.first())).toBe('["item", 77]');
    expect(await isInView(rows.first(), grid)).toBe(true);
  });

  test('new events do not move the part of the timeline that is being read', async () => {
    const { grid, rows, tab, addItems } = await openPage();
    await tab('Timeline').click();
    await addItems(9999);
    await rows.filter({ hasText: '["item", 9999]' }).waitFor();
    await grid.evaluate((element) => element.scrollTo(0, 26 * 1000));
    const row = rows.filter({ hasText: '["item", 8995]' });
    const before = await row.boundingBox();
    const count = Number(await grid.getAttribute('aria-rowcount'));

    await addItems(500);

    await expect.poll(() => grid.getAttribute('aria-rowcount')).toBe(String(count + 500));
    expect(await row.boundingBox()).toEqual(before);
  });
});

test('a link to an input takes the focus there, and scrolls the table to its row', async () => {
  const { page, grid, selected, detail, search, rows, button, addItems } = await openPage();
  await page.evaluate(() => window.addBoard(3));
  await addItems(500);
  await search.fill('progress');
  await rows.filter({ hasText: 'progress' }).click();
  await search.fill('');

  await button('["task", 1]').press('Enter');

  await expect.poll(() => hasFocus(detail.getByRole('heading', { level: 2 }))).toBe(true);
  expect(await keyOf(selected)).toBe('["task", 1]');
  expect(await isInView(selected, grid)).toBe(true);
});

test('beside 50,000 records and a stream that never pauses, it stays usable', async () => {
  const { page, rows, detail, tab } = await openPage();
  await page.evaluate(() => window.addBoard(50_000).then(window.addStream));

  await rows.filter({ hasText: 'board' }).click();
  await detail.getByRole('tree', { name: 'Records' }).getByText('task:').click();
  await detail.getByRole('tree', { name: 'Records' }).getByText('49,900 left').waitFor();
  await tab('Timeline').click();

  await rows
    .filter({ hasText: /sent a value · \d{2,} times/ })
    .first()
    .waitFor();
});

test("an outbox's writes are discarded for good, and retried, by keyboard", async () => {
  const { page, grid, rows, tab, button } = await openPage();
  const statuses = () => rows.locator('.badge').allTextContents();
  async function showOutbox() {
    await page.evaluate(() => window.startOutbox());
    await tab('Mutations').press('Enter');
  }
  await showOutbox();
  await page.evaluate(() => window.addWrites());
  await expect.poll(statuses).toEqual(['failed', 'queued', 'queued']);

  await grid.press('End');
  await button('Discard').press('Enter');
  await expect.poll(statuses).toEqual(['failed', 'queued']);
  await page.reload();
  await showOutbox();
  await expect.poll(statuses).toEqual(['failed', 'queued']);
  expect(await rows.first().textContent()).toContain('HTTP 409');

  await page.evaluate(() => (window.isUnlocked = true));
  await grid.press('Home');
  await button('Retry').press('Enter');
  await expect.poll(statuses).toEqual([]);
  expect(await page.evaluate(() => window.renamed)).toEqual([3, 4]);
});

// Last, since each replaces the build. A warning from React fails the test.
test.each([17, 18, 19])('a development build on React %i shows it unasked', async (react) => {
  await buildPage('development', react);
  const { page, launcher, search, rows, detail, tab, button, fill } = await openPage('');
  expect(await page.getByRole('button', { name: 'React' }).textContent()).toContain(
    `React ${react}.`,
  );
  await fill();

  await launcher.click();
  await search.fill('settings');
  await expect.poll(() => rows.count()).toBe(1);
  await rows.click();
  await detail.getByText('theme: "system"').waitFor();
  await button('Invalidate').click();
  await tab('Timeline').click();

  await expect.poll(() => rows.first().textContent()).toContain('invalidate() was called');
  expect(await rows.count()).toBe(2);
  expect(await page.locator('cache-devtools').count()).toBe(1);
});
