import { describe, expect, it } from 'vitest';
import {
  LAST,
  openBoard,
  openLoadedBoard,
  SECOND,
  serveBoard,
  TOP,
  type Board,
} from './task-board.support';

serveBoard();

describe('loading', () => {
  it('shows a skeleton and the progress bar, then the board, with one request for each part', async () => {
    const board = await openBoard({ isPaused: true });
    await board.skeleton('board').waitFor();
    await board.loadingBar.waitFor();

    await board.release();
    await board.settled();
    expect(await board.titles()).toHaveLength(10);
    await board.page.getByText('4 of 10 done').waitFor();
    expect(board.requests.filter((request) => request !== 'GET build').sort()).toEqual([
      'GET activity',
      'GET session',
      'GET tasks?status=all&search=',
    ]);
  });

  it('counts requests on the page', async () => {
    const { page, requests } = await openLoadedBoard();
    const shown = async () => Number(await page.getByText('Requests').locator('b').textContent());
    expect(requests.length).toBeGreaterThanOrEqual(4);
    await expect.poll(async () => (await shown()) - requests.length).toBe(0);
  });

  it('delays answers by the latency that is set', async () => {
    const board = await openLoadedBoard();
    await board.page.getByRole('slider', { name: 'Latency' }).press('End');
    await board.page.getByText('3000 ms').waitFor();
    const finished = board.page.waitForEvent('requestfinished', (request) =>
      request.url().endsWith('/tasks/10'),
    );
    await board.button(TOP).click();
    // Only a lower bound, which a slow machine cannot break.
    expect((await finished).timing().responseEnd).toBeGreaterThan(2900);
  });

  it('shows a skeleton in the detail pane alone while a task loads', async () => {
    const board = await openLoadedBoard();
    await board.hold();
    await board.button(TOP).click();
    await board.skeleton('task').waitFor();
    expect(await board.titles()).toHaveLength(10);

    await board.release();
    await board.region('Task details').getByText('idempotency key').waitFor();
  });

  it('prefetches on hover, so that a task opens with no wait and no second request', async () => {
    const board = await openLoadedBoard();
    const answer = board.page.waitForResponse('**/api/tasks/9');
    await board.row(SECOND).hover();
    await answer;
    await board.settled();

    await board.hold();
    await board.button(SECOND).click();
    await board.region('Task details').getByText('Lead with offline mode').waitFor();
    expect(board.requests.filter((request) => request === 'GET tasks/9')).toHaveLength(1);
  });
});

describe('the build', () => {
  async function expectToMove({ region }: Board) {
    const shown = () => region('Build').getByRole('list').innerHTML();
    const before = await shown();
    await expect.poll(shown).not.toBe(before);
  }

  it('moves on over one stream of server-sent events', async () => {
    const board = await openLoadedBoard();
    await expectToMove(board);
    expect(board.requests.filter((request) => request === 'GET build')).toHaveLength(1);
  });

  it('stays on screen while the stream is down, and reconnects', async () => {
    const board = await openLoadedBoard();
    await board.choose('Unreachable');
    await board.region('Build').getByText('Reconnecting…').waitFor();
    expect(await board.region('Build').getByRole('listitem').count()).toBe(4);

    await board.choose('Healthy');
    await board.region('Build').getByText('Live').waitFor();
    await expectToMove(board);
  });
});

describe('failing', () => {
  it('keeps a failure inside its pane, and retries until the backend is well', async () => {
    const board = await openLoadedBoard();
    await board.choose('Fail all');
    await board.button(TOP).click();
    const failure = board.region('Task details').getByText('The server is having trouble.');
    await failure.waitFor();
    expect(await board.titles()).toHaveLength(10);

    await board.hold();
    await board.button('Try again').click();
    await board.skeleton('task').waitFor();
    await board.release();
    await failure.waitFor();

    await board.choose('Healthy');
    await board.button('Try again').click();
    await board.region('Task details').getByText('idempotency key').waitFor();
  });

  it('recovers from a failure of the very first request', async () => {
    const board = await openBoard({ failure: 'all' });
    await board.button('Try again').waitFor();
    await board.choose('Healthy');
    await board.button('Try again').click();
    await expect.poll(board.titles).toHaveLength(10);
  });

  it('still has a backend after the browser has stopped the idle service worker', async () => {
    const board = await openLoadedBoard();
    const session = await board.page.context().newCDPSession(board.page);
    await session.send('ServiceWorker.enable');
    await session.send('ServiceWorker.stopAllWorkers');
    await board.page.evaluate(async () => {
      const rejoined = new Promise((resolve) => {
        navigator.serviceWorker.onmessage = ({ data }) =>
          data.type === 'MOCKING_ENABLED' && resolve(true);
      });
      window.dispatchEvent(new Event('focus'));
      await rejoined;
    });
    await board.choose('Done');
    await expect.poll(board.titles).toHaveLength(4);
  });

  it('leaves a failed list behind when the filter changes', async () => {
    const board = await openLoadedBoard();
    await board.choose('Fail all');
    await board.choose('Done');
    await board.region('Tasks').getByRole('alert').waitFor();
    await board.choose('All');
    await expect.poll(board.titles).toHaveLength(10);
  });
});

describe('filtering', () => {
  it('filters by status, and goes back with no answer from the backend', async () => {
    const board = await openLoadedBoard();
    await board.choose('Open');
    await expect.poll(board.titles).toHaveLength(6);
    await board.choose('Done');
    await expect.poll(board.titles).toHaveLength(4);
    expect(await board.titles()).toContain(LAST);

    await board.hold();
    await board.choose('Open');
    await expect.poll(board.titles).toHaveLength(6);
  });

  it('keeps the last results while a search loads', async () => {
    const board = await openLoadedBoard();
    const search = board.page.getByRole('searchbox');
    await search.pressSequentially('re');
    await expect.poll(board.titles).toHaveLength(5);
    const lastResults = await board.titles();

    await board.hold();
    await search.press('End');
    await search.pressSequentially('lease');
    await expect.poll(() => board.requests).toContain('GET tasks?status=all&search=release');
    expect(await board.titles()).toEqual(lastResults);
    expect(await board.skeleton('tasks').count()).toBe(0);

    await board.release();
    await expect.poll(board.titles).toEqual([SECOND]);
  });

  it('says when nothing matches, with the search as text', async () => {
    const { page } = await openLoadedBoard();
    await page.getByRole('searchbox').fill('<b>&x');
    await page.getByText('No tasks match “<b>&x”.').waitFor();
  });
});

describe('the activity feed', () => {
  it('loads a page at a time, to the end', async () => {
    const board = await openLoadedBoard();
    expect(await board.activity()).toHaveLength(5);
    await board.hold();
    await board.button('Show older').dblclick();
    await board.button('Loading…').waitFor();
    await board.release();
    await expect.poll(board.activity).toHaveLength(10);

    await board.button('Show older').click();
    await board.button('Nothing older').waitFor();
    expect(new Set(await board.activity()).size).toBe(14);
    expect(board.requests.filter((request) => request.includes('activity'))).toHaveLength(3);
  });

  it('keeps its pages when the next one fails, and can try again', async () => {
    const board = await openLoadedBoard();
    await board.choose('Fail all');
    await board.button('Show older').click();
    await board.region('Activity').getByRole('alert').waitFor();
    expect(await board.activity()).toHaveLength(5);

    await board.choose('Healthy');
    await board.button('Show older').click();
    await expect.poll(board.activity).toHaveLength(10);
    expect(await board.region('Activity').getByRole('alert').count()).toBe(0);
  });
});

describe('the layout', () => {
  it.each([320, 390, 800, 1280])('fits a width of %i with a task open', async (width) => {
    const board = await openLoadedBoard({ viewport: { width, height: 760 } });
    await board.button(TOP).click();
    await board.button('Edit').waitFor();
    expect(await board.page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const pane = (await board.region('Task details').boundingBox())!;
    expect(pane.y + pane.height / 2).toBeLessThan(760);
  });

  it('follows the colour scheme', async () => {
    const { page } = await openLoadedBoard({ colorScheme: 'light' });
    const redOfPage = () =>
      page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await redOfPage()).toBeGreaterThan(200);
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect.poll(redOfPage).toBeLessThan(50);
  });
});
