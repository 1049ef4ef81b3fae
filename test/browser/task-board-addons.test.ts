import { describe, expect, it } from 'vitest';
import { MINUTE } from '../support/clock';
import { openLoadedBoard, openTwoTabs, serveBoard, TOP } from './task-board.support';

serveBoard();

describe('persistence', () => {
  it('shows the stored board after a reload with no backend, and refreshes on reconnect', async () => {
    const board = await openLoadedBoard();
    await board.add('Kept');
    await board.page.getByText('4 of 11 done').waitFor();
    await board.settled();
    await expect.poll(board.stored).toMatch(/Kept[^]*Kept/);
    // The progress, which is stored as its field names and then their values.
    await expect.poll(board.stored).toContain(',4,11]');
    await board.choose('Unreachable');
    // Past the ttl, so that what is restored is stale.
    await board.page.clock.setSystemTime(Date.now() + MINUTE);

    await board.page.reload();
    await board.settled();
    await board.page.getByText('Offline', { exact: true }).waitFor();
    await board.page.getByText('4 of 11 done').waitFor();
    expect((await board.titles())[0]).toBe('Kept');
    expect(
      await board.page.getByRole('alert').filter({ hasNotText: 'no connection' }).count(),
    ).toBe(0);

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
    await expect.poll(first.stored).toContain(TOP);
    await first.button('Sign out').click();
    await first.button('Sign in').waitFor();
    await second.button('Sign in').waitFor();
    await expect.poll(first.stored).not.toContain(TOP);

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
