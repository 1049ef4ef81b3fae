import { describe, expect, it } from 'vitest';
import { openLoadedBoard, SECOND, serveBoard, TOP, type Board } from './task-board.support';

serveBoard();

async function add({ page }: Board, title: string) {
  await page.getByLabel('New task').fill(title);
  await page.keyboard.press('Enter');
}

async function rename(board: Board, title: string) {
  await board.button('Edit').click();
  await board.page.getByLabel('Title', { exact: true }).fill(title);
  await board.button('Save').click();
}

async function openWithTask() {
  const board = await openLoadedBoard();
  await board.button(TOP).click();
  await board.button('Edit').waitFor();
  return board;
}

const notice = ({ page }: Board) => page.getByRole('alert').innerText();

describe('adding', () => {
  it('shows new tasks before the backend answers, and each once afterwards', async () => {
    const board = await openLoadedBoard();
    const before = await board.titles();
    await board.hold();
    await add(board, 'First');
    await add(board, '<i>Second</i>');
    await expect.poll(board.titles).toEqual(['<i>Second</i>', 'First', ...before]);
    await board.row('First').getByText('Saving…').waitFor();
    await board.page.getByText('4 of 12 done').waitFor();

    await board.release();
    await board.settled();
    expect(await board.titles()).toEqual(['<i>Second</i>', 'First', ...before]);
    await expect.poll(async () => (await board.activity())[0]).toContain('<i>Second</i>');
  });

  it('takes a refused task away, says why, and gives the title back', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.hold();
    await add(board, 'Doomed');
    await board.row('Doomed').waitFor();

    await board.release();
    expect(await notice(board)).toMatch(/“Doomed” was not added\s+The server is refusing changes/);
    expect(await board.titles()).not.toContain('Doomed');
    await expect.poll(() => board.page.getByLabel('New task').inputValue()).toBe('Doomed');
  });

  it('leaves a filter that would hide the new task', async () => {
    const board = await openLoadedBoard();
    await board.choose('Done');
    await expect.poll(board.titles).toHaveLength(4);
    await board.hold();
    await add(board, 'Fresh');
    await board.row('Fresh').waitFor();
  });
});

describe('completing', () => {
  it('shows in the list, the detail pane and the summary before the backend answers', async () => {
    const board = await openWithTask();
    await board.hold();
    await board.checkbox(TOP).click();
    await board.button('Reopen').waitFor();
    await board.page.getByText('5 of 10 done').waitFor();

    await board.release();
    await board.settled();
    expect(await board.checkbox(TOP).isChecked()).toBe(true);
    await expect.poll(async () => (await board.activity())[0]).toContain('ompleted just now');
  });

  it('rolls back, and marks the row, when the backend refuses', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.hold();
    await board.checkbox(TOP).click();
    await board.page.getByText('5 of 10 done').waitFor();

    await board.release();
    expect(await notice(board)).toContain(`Your change to “${TOP}” was undone`);
    await board.row(TOP).getByText('Undone').waitFor();
    expect(await board.checkbox(TOP).isChecked()).toBe(false);
    await board.page.getByText('4 of 10 done').waitFor();

    await board.button('Dismiss').click();
    await board.row(TOP).getByText('Undone').waitFor({ state: 'hidden' });
  });

  it('drops the notice of a refusal when the change is made again', async () => {
    const board = await openLoadedBoard();
    await board.choose('Refuse writes');
    await board.checkbox(TOP).click();
    await board.row(TOP).getByText('Undone').waitFor();
    await board.choose('Healthy');
    await board.checkbox(TOP).click();
    await board.settled();
    expect(await board.checkbox(TOP).isChecked()).toBe(true);
    expect(await board.page.getByText('undone').count()).toBe(0);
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
    await rename(board, 'Charge once');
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
    await rename(board, 'Charge once');
    await board.row('Charge once').waitFor();

    await board.release();
    expect(await notice(board)).toContain(`Your change to “${TOP}” was undone`);
    await board.page.getByRole('heading', { name: TOP }).waitFor();
    expect((await board.titles())[0]).toBe(TOP);
  });

  it('goes back to the sample data on request', async () => {
    const board = await openWithTask();
    await rename(board, 'Charge once');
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

  // Past the status, the new task, the row's two controls and the build's refresh button.
  await press(...Array<string>(6).fill('Tab'), 'Enter');
  await expect.poll(board.activity).toHaveLength(10);
});
