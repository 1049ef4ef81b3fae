import { describe, expect, it } from 'vitest';
import { MINUTE } from '../support/clock';
import { openLoadedBoard, openTab, serveBoard, TOP, type Board } from './task-board.support';

serveBoard();

/** Everything in the page's IndexedDB, as one text. */
async function stored({ page }: Board) {
  const { origins } = await page.context().storageState({ indexedDB: true });
  return JSON.stringify(origins.map(({ localStorage, ...databases }) => databases));
}

async function openTwoTabs() {
  const first = await openLoadedBoard();
  const second = await openTab(first.page.context());
  await second.settled();
  return [first, second] as const;
}

describe('persistence', () => {
  it('shows the stored board after a reload with no backend, and refreshes on reconnect', async () => {
    const board = await openLoadedBoard();
    await board.page.getByLabel('New task').fill('Kept');
    await board.button('Add').click();
    await expect.poll(() => stored(board)).toMatch(/Kept[^]*Kept/);
    await board.choose('Unreachable');
    // Past the ttl, so that what is restored is stale.
    await board.page.clock.setSystemTime(Date.now() + MINUTE);

    await board.page.reload();
    await board.settled();
    await board.page.getByText('Offline: showing saved data').waitFor();
    expect((await board.titles())[0]).toBe('Kept');
    expect(await board.page.getByRole('alert').count()).toBe(0);

    const refreshed = board.page.waitForResponse('**/api/tasks?status=all*');
    await board.choose('Healthy');
    expect(await (await refreshed).text()).toContain('Kept');
  });

  it('loads what it could not show offline once the network is back', async () => {
    const board = await openLoadedBoard();
    await board.choose('Unreachable');
    await board.choose('Done');
    await board.region('Tasks').getByText('The server cannot be reached.').waitFor();
    await board.choose('Healthy');
    await expect.poll(board.titles).toHaveLength(4);
  });
});

describe('two tabs', () => {
  it('shows a change from one in the other', async () => {
    const [first, second] = await openTwoTabs();
    await first.checkbox(TOP).click();
    await second.page.getByText('5 of 10 done').waitFor();
    await expect.poll(async () => (await second.activity())[0]).toContain('ompleted just now');
  });

  it('signs both out, leaves no task in storage, and signs both back in', async () => {
    const [first, second] = await openTwoTabs();
    await expect.poll(() => stored(first)).toContain(TOP);
    await first.button('Sign out').click();
    await first.button('Sign in').waitFor();
    await second.button('Sign in').waitFor();
    await expect.poll(() => stored(first)).not.toContain(TOP);

    await second.page.reload();
    await second.button('Sign in').click();
    await expect.poll(first.titles).toHaveLength(10);
    await expect.poll(second.titles).toHaveLength(10);
  });
});

it('has the devtools in the production build, and keeps its shortcuts out of them', async () => {
  const board = await openLoadedBoard();
  await board.button('Open cache devtools').click();
  const devtools = board.region('Cache devtools');
  await devtools.getByRole('row', { name: 'activity' }).waitFor();

  await board.page.keyboard.type('session');
  await devtools.getByRole('row', { name: 'activity' }).waitFor({ state: 'hidden' });
  await devtools.getByRole('row', { name: 'session' }).waitFor();
  expect(await board.page.getByLabel('New task').inputValue()).toBe('');
});
