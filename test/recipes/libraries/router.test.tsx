import { http, HttpResponse } from 'msw';
import { cache, useCache } from 'react-keyed-cache';
import { createMemoryRouter, RouterProvider, type RouteObject } from 'react-router';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../../support/boundary';
import { renderOutsideAct, until, type LiveRoot } from '../../support/outside-act';
import { getNote, NotePage } from '../code/deleting';
import { getTask, routes } from '../code/router';
import { mockServer } from '../support';

const { server, requests } = mockServer();
let page: LiveRoot;
let router: ReturnType<typeof createMemoryRouter>;
let isDown: boolean;

function open(given: RouteObject[], path: string) {
  router = createMemoryRouter(given, { initialEntries: [path] });
  page = renderOutsideAct(
    <Boundary>
      <RouterProvider router={router} />
    </Boundary>,
  );
}

const answer = (body: string, status = 200) =>
  new HttpResponse(body, { status: isDown ? 500 : status });

beforeEach(() => {
  isDown = false;
  silenceCaughtErrors();
});
afterEach(() => page.unmount());

describe('loaders', () => {
  const shows = (text: string) => page.shows(`Task 1Task 2${text}`);
  const link = (id: number) => page.container.querySelectorAll('a')[id - 1]!;

  beforeEach(async () => {
    server.use(
      http.get('/api/tasks/:id', ({ params }) =>
        answer(JSON.stringify({ title: `${params.id}, answer ${requests.length}` })),
      ),
    );
    open(routes, '/');
    await shows('');
  });

  it('share one request with the hover and the page, which follows invalidations', async () => {
    link(1).dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
    await until(() => expect(requests).toEqual(['/api/tasks/1']));
    link(1).click();
    await shows('1, answer 1');
    await getTask.invalidate('1');
    await shows('1, answer 2');
  });

  it('leave an error behind on navigation, and load again on the way back', async () => {
    isDown = true;
    link(1).click();
    await shows('Try again');
    isDown = false;
    await router.navigate('/tasks/2');
    await shows('2, answer 2');
    await router.navigate(-1);
    await shows('1, answer 3');
  });

  it('try again after a failed prefetch', async () => {
    isDown = true;
    await getTask.prefetch('1');
    isDown = false;
    link(1).click();
    await shows('1, answer 2');
  });

  it('recover by the button from a failed first load and from a failed reload', async () => {
    for (const cause of [() => link(1).click(), () => getTask.invalidate('1')]) {
      isDown = true;
      await cause();
      await shows('Try again');
      isDown = false;
      const expected = `1, answer ${requests.length + 1}`;
      page.click();
      await shows(expected);
    }
  });
});

describe('deleting the record on screen', () => {
  let notes: string[];

  function NoteCount() {
    return `${useCache('notes', async () => notes.length)[0]} notes`;
  }

  beforeEach(async () => {
    notes = ['Milk'];
    server.use(
      http.get('/api/notes/1', () => (notes[0] ? answer(notes[0]) : answer('', 404))),
      http.delete('/api/notes/1', () => answer(isDown ? '' : notes.pop()!)),
    );
    const pages = [
      { path: '/notes', Component: NoteCount },
      { path: '/notes/1', element: <NotePage id={1} /> },
    ];
    open(pages, '/notes');
    await page.shows('1 notes');
    await router.navigate('/notes/1');
    await page.shows('MilkDelete');
  });

  it('leaves for a fresh list, and neither keeps nor reloads the record', async () => {
    page.click();
    await page.shows('0 notes');
    expect(requests).toHaveLength(2);
    expect(cache.entries(getNote.key(1))).toEqual([]);
  });

  it('stays when the request fails', async () => {
    isDown = true;
    page.click();
    await page.shows('MilkTry deleting again');
    expect(router.state.location.pathname).toBe('/notes/1');
  });
});
