import { describe, expect, it } from 'vitest';
import { LAST, openLoadedBoard, SECOND, serveBoard, TOP } from './task-board.support';

serveBoard();

async function openWithTask() {
  const board = await openLoadedBoard();
  await board.button(TOP).click();
  await board.button('Edit').waitFor();
  return board;
}

describe('adding', () => {
  it('shows new tasks before the backend answers, and each once afterwards', async () => {
    const board = await openLoadedBoard();
    const before = await board.titles();
    await board.hold();
    await board.add('First');
    await board.add('<i>Second</i>');
    await expect.poll(board.titles).toEqual(['<i>Second</i>', 'First', ...before]);
    await board.row('First').getByText('Saving…').waitFor();
    await board.row('Second').getByText('Unsent').waitFor();

    await board.release();
    await board.page.getByText('4 of 12 done').waitFor();
    await board.settled();
    expect(await board.titles()).toEqual(['<i>Second</i>', 'First', ...before]);
    await expect.poll(async () => (await board.activity())[0]).toContain('<i>Second</i>');
  });

  it('takes a refused task away, says why, and adds it on a retry', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.hold();
    await board.add('Doomed');
    await board.row('Doomed').waitFor();

    await board.release();
    await board.banner.getByText('“Doomed” was not added').waitFor();
    await board.banner.getByText('The server is refusing changes.').waitFor();
    expect(await board.titles()).not.toContain('Doomed');

    await board.choose('Healthy');
    await board.button('Retry').click();
    await board.page.getByText('4 of 11 done').waitFor();
    await board.row('Doomed').waitFor();
  });

  it('leaves a filter that would hide the new task', async () => {
    const board = await openLoadedBoard();
    await board.choose('Done');
    await expect.poll(board.titles).toHaveLength(4);
    await board.hold();
    await board.add('Fresh');
    await board.row('Fresh').waitFor();
  });
});

describe('completing', () => {
  it('shows in the list and the detail pane at once, and in the progress once saved, with no reload', async () => {
    const board = await openWithTask();
    await board.hold();
    board.requests.length = 0;
    await board.checkbox(TOP).click();
    await board.button('Reopen').waitFor();
    await board.region('Progress').getByText('Saved changes only').waitFor();

    await board.release();
    await board.page.getByText('5 of 10 done').waitFor();
    await expect.poll(async () => (await board.activity())[0]).toContain('ompleted just now');
    expect(await board.checkbox(TOP).isChecked()).toBe(true);
    expect(board.requests.filter((request) => request.includes('tasks'))).toEqual([
      'PATCH tasks/10',
    ]);
  });

  it('moves the task from the open list to the done one', async () => {
    const board = await openLoadedBoard();
    await board.choose('Done');
    await expect.poll(board.titles).toHaveLength(4);
    await board.choose('Open');
    await board.checkbox(TOP).click();
    await expect.poll(board.titles).toHaveLength(5);
    await board.choose('Done');
    await expect.poll(board.titles).toEqual(expect.arrayContaining([TOP, LAST]));
  });

  it('rolls back a refused change alone, and sends those behind it once it is discarded', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.checkbox(TOP).click();
    await board.row(TOP).getByText('Not saved').waitFor();
    await board.checkbox(SECOND).click();
    await board.banner.getByText('1 more change waiting.').waitFor();
    expect(await board.checkbox(TOP).isChecked()).toBe(false);
    expect(await board.checkbox(SECOND).isChecked()).toBe(true);

    await board.choose('Healthy');
    await board.button('Discard').click();
    await board.page.getByText('5 of 10 done').waitFor();
    await board.settled();
    expect(await board.checkbox(TOP).isChecked()).toBe(false);
  });

  it('ends on the last of several quick clicks', async () => {
    const board = await openLoadedBoard();
    await board.hold();
    for (const title of [TOP, SECOND, TOP]) await board.checkbox(title).click();
    await board.release();
    await board.settled();
    expect(await board.checkbox(TOP).isChecked()).toBe(false);
    expect(await board.checkbox(SECOND).isChecked()).toBe(true);
    await expect.poll(async () => (await board.activity())[0]).toContain('eopened just now');
  });
});

describe('editing', () => {
  it('shows the new title everywhere before the backend answers', async () => {
    const board = await openWithTask();
    await board.hold();
    await board.rename('Charge once');
    await board.page.getByRole('heading', { name: 'Charge once' }).waitFor();
    await board.row('Charge once').getByText('Saving…').waitFor();

    await board.release();
    await board.settled();
    expect((await board.titles())[0]).toBe('Charge once');
  });

  it('puts the old title back when the backend refuses', async () => {
    const board = await openWithTask();
    await board.choose('Refuse writes');
    await board.hold();
    await board.rename('Charge once');
    await board.row('Charge once').waitFor();

    await board.release();
    await board.banner.getByText(`“${TOP}” was not changed`).waitFor();
    await board.page.getByRole('heading', { name: TOP }).waitFor();
    expect((await board.titles())[0]).toBe(TOP);
  });

  it('goes back to the sample data on request', async () => {
    const board = await openWithTask();
    await board.rename('Charge once');
    await board.row('Charge once').waitFor();
    await board.settled();
    await board.button('Reset data').click();
    await board.row(TOP).waitFor();
  });
});

it('adds, searches, filters, completes, opens, edits and pages by keyboard alone', async () => {
  const board = await openLoadedBoard();
  const { keyboard } = board.page;
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  const focused = () => board.page.locator(':focus').textContent();

  await press('n');
  await keyboard.type('Plan a/b testing\n');
  await board.row('Plan a/b testing').waitFor();
  await board.settled();

  await press('Tab', 'ArrowDown', 'Space');
  await board.page.getByText('5 of 11 done').waitFor();
  expect(await board.checkbox(TOP).isChecked()).toBe(true);

  await press('Tab', 'ArrowDown', 'Enter');
  await board.page.getByRole('heading', { name: SECOND }).waitFor();
  await press('Tab', 'Tab', 'Tab', 'Enter', 'Escape');
  await expect.poll(focused).toBe('Edit');
  await press('Enter', 'End');
  await keyboard.type(' today\n');
  await board.row(`${SECOND} today`).waitFor();
  await press('Escape');
  await board.region('Task details').waitFor({ state: 'hidden' });
  expect(await focused()).toBe(`${SECOND} today`);

  await press('/', 'Tab', 'ArrowRight');
  await expect.poll(board.titles).toHaveLength(6);
  await press('/');
  await keyboard.type('today');
  await expect.poll(board.titles).toEqual([`${SECOND} today`]);
  await board.settled();

  // Past the status, the new task and the row's two controls.
  await press(...Array<string>(5).fill('Tab'), 'Enter');
  await expect.poll(board.activity).toHaveLength(10);
});
