import { describe, expect, it } from 'vitest';
import {
  openLoadedBoard,
  openTwoTabs,
  SECOND,
  serveBoard,
  TOP,
  type Board,
} from './task-board.support';

serveBoard();

/** The newest lines of the activity, which has one for each write that the backend applied. */
async function justApplied({ activity }: Board) {
  const lines = (await activity()).filter((line) => line.endsWith('just now'));
  return lines.map((line) => line.replace(/\s+/g, ' ').replace(' just now', ''));
}

async function openWithUnsentTick() {
  const board = await openLoadedBoard();
  await expect.poll(board.stored).toContain(TOP);
  await board.choose('Unreachable');
  await board.checkbox(TOP).click();
  await board.banner.getByText('1 unsent change').waitFor();
  return board;
}

describe('the outbox', () => {
  it('keeps offline changes across a reload, then sends each once and in order', async () => {
    const board = await openWithUnsentTick();
    await board.add('Draft');
    await board.button('Draft').click();
    await board.rename('Written offline');
    await board.checkbox('Written offline').click();
    await board.banner.getByText('4 unsent changes').waitFor();
    await expect.poll(board.stored).toMatch(/Written offline[^]*Written offline/);

    await board.page.reload();
    await board.banner.getByText('4 unsent changes').waitFor();
    expect(await board.checkbox('Written offline').isChecked()).toBe(true);
    expect(await board.checkbox(TOP).isChecked()).toBe(true);
    await board.button('Written offline').click();
    await board.button('Reopen').waitFor();

    await board.choose('Healthy');
    await board.page.getByText('6 of 11 done').waitFor();
    await expect
      .poll(() => justApplied(board))
      .toEqual([
        'Written offline Completed',
        'Written offline Edited',
        'Draft Added',
        `${TOP} Completed`,
      ]);
    await board.settled();
    expect((await board.titles()).slice(0, 3)).toEqual(['Written offline', TOP, SECOND]);
    expect(await board.page.getByRole('alert').count()).toBe(0);
  });

  it('adds a task once when the answer is lost and it is sent again', async () => {
    const board = await openLoadedBoard();
    await board.choose('Lose answers');
    const lost = board.page.waitForEvent('requestfailed', (request) => request.method() === 'POST');
    await board.add('Once');
    await lost;
    await board.choose('Healthy');
    await board.settled();

    expect(board.requests.filter((request) => request === 'POST tasks').length).toBeGreaterThan(1);
    await expect.poll(() => justApplied(board)).toEqual(['Once Added']);
    expect(await board.row('Once').count()).toBe(1);
  });

  it('shows a change that is unsent in one tab in the other, which sends it if the first closes', async () => {
    const [first, second] = await openTwoTabs();
    await first.choose('Unreachable');
    await first.checkbox(TOP).click();
    await second.banner.getByText('1 unsent change').waitFor();
    expect(await second.checkbox(TOP).isChecked()).toBe(true);

    await first.page.close();
    await second.choose('Healthy');
    await expect.poll(() => justApplied(second)).toEqual([`${TOP} Completed`]);
  });
});

describe('signing out with unsent changes', () => {
  it('keeps them if the user stays, or if the server cannot sign them out', async () => {
    const board = await openWithUnsentTick();
    await board.button('Sign out').click();
    await board.page.getByRole('dialog').getByText('You will lose 1 unsent change.').waitFor();
    await board.button('Stay signed in').click();
    expect(board.requests).not.toContain('DELETE session');

    await board.button('Sign out').click();
    await board.button('Discard and sign out').click();
    await board.page.getByText('You are still signed in').waitFor();
    await board.choose('Healthy');
    await board.page.getByText('5 of 10 done').waitFor();
  });

  it('drops them if the user agrees', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.add('Secret');
    await board.button('Retry').waitFor();
    await expect.poll(board.stored).toContain('Secret');
    await board.choose('Healthy');
    await board.button('Sign out').click();
    await board.button('Discard and sign out').click();
    await expect.poll(board.stored).not.toContain('Secret');

    await board.button('Sign in').click();
    await board.settled();
    expect(await board.titles()).toHaveLength(10);
  });
});
