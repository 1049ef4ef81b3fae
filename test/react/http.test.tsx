import { setupServer } from 'msw/node';
import { cache, cached, invalidate, loadContext, useCache } from 'react-keyed-cache';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { createBackend, type Backend } from '../../mocks/backend';
import type { Task } from '../../mocks/types';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { pause, renderOutsideAct, until } from '../support/outside-act';

const FIRST = 'Choose a name for the app';
const SECOND = 'Set up the build pipeline';

const server = setupServer();
let backend: Backend;
let requests: Request[];

beforeAll(() => {
  server.listen({ onUnhandledRequest: 'error' });
  server.events.on('request:start', ({ request }) => requests.push(request));
});
beforeEach(() => {
  backend = createBackend();
  requests = [];
  server.resetHandlers(...backend.handlers);
});
afterAll(() => server.close());

const readIds = () =>
  requests.filter(({ method }) => method === 'GET').map(({ url }) => Number(url.split('/').at(-1)));

async function fetchTask(id: number, init?: RequestInit): Promise<Task> {
  const response = await fetch(`http://localhost/api/tasks/${id}`, init);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.json();
}

const rename = (id: number, title: string) =>
  fetchTask(id, { method: 'PATCH', body: JSON.stringify({ title }) });

const getTask = cached('task', (id: number) => fetchTask(id, { signal: loadContext().signal }));

function PrivateTitle({ id }: { id: number }) {
  const [task] = useCache(() => fetchTask(id, { signal: loadContext().signal }), [id]);
  return <>{task.title}</>;
}

function KeyedTitle({ id }: { id: number }) {
  const [task] = useCache(['task', id], ({ signal }) => fetchTask(id, { signal }));
  return <>{task.title}</>;
}

function CachedTitle({ id, ttl }: { id: number; ttl?: number }) {
  const [task] = useCache(getTask, [id], { ttl });
  return <>{task.title}</>;
}

describe.each([
  ['private', PrivateTitle],
  ['keyed', KeyedTitle],
  ['cached', CachedTitle],
])('the %s form over HTTP', (_form, Title) => {
  const renderTitle = (id: number) =>
    renderOutsideAct(
      <Boundary>
        <Title id={id} />
      </Boundary>,
    );

  it('suspends until the response arrives, with one request', async () => {
    backend.configure({ isPaused: true });
    const page = renderTitle(1);
    await until(() => expect(readIds()).toEqual([1]));
    await page.shows('loading');

    backend.configure({ isPaused: false });
    await page.shows(FIRST);
    expect(readIds()).toEqual([1]);
  });

  it.each([
    ['an error status', 'all', 'failed: status 503'],
    ['a network error', 'unreachable', 'failed: Failed to fetch'],
  ] as const)('throws %s to the boundary, whose reset retries', async (_name, failure, text) => {
    silenceCaughtErrors();
    backend.configure({ failure });
    const page = renderTitle(1);
    await page.shows(text);
    expect(readIds()).toEqual([1]);

    backend.configure({ failure: 'none' });
    page.click();
    await page.shows(FIRST);
    expect(readIds()).toEqual([1, 1]);
  });

  it('aborts a reload when its last reader unmounts', async () => {
    const page = renderTitle(1);
    await page.shows(FIRST);
    backend.configure({ isPaused: true });
    invalidate();
    await until(() => expect(requests).toHaveLength(2));
    expect(requests[1]?.signal.aborted).toBe(false);

    page.unmount();
    await until(() => expect(requests[1]?.signal.aborted).toBe(true));
  });

  it('aborts a request that an invalidation supersedes, and shows no error', async () => {
    const page = renderTitle(1);
    await page.shows(FIRST);
    await rename(1, 'renamed');
    requests = [];
    backend.configure({ isPaused: true });
    invalidate();
    await until(() => expect(requests).toHaveLength(1));
    invalidate();
    await until(() => expect(requests.map(({ signal }) => signal.aborted)).toEqual([true, false]));
    await page.shows(FIRST);

    backend.configure({ isPaused: false });
    await page.shows('renamed');
  });
});

describe('reloading over HTTP', () => {
  async function renderBothThenRename() {
    const page = renderOutsideAct(
      <Boundary>
        <CachedTitle id={1} />|<KeyedTitle id={2} />
      </Boundary>,
    );
    await page.shows(`${FIRST}|${SECOND}`);
    await until(() => expect(cache.entries().map(({ readers }) => readers)).toEqual([1, 1]));
    await rename(1, 'one');
    await rename(2, 'two');
    requests = [];
    return page;
  }

  it('reloads only the key that was invalidated', async () => {
    const page = await renderBothThenRename();
    await invalidate(['task', 2]);
    await page.shows(`${FIRST}|two`);
    expect(readIds()).toEqual([2]);
  });

  it('reloads everything under a prefix', async () => {
    const page = await renderBothThenRename();
    await invalidate('task');
    await page.shows('one|two');
    expect(readIds().sort()).toEqual([1, 2]);
  });

  it('reloads only what a predicate matches', async () => {
    const page = await renderBothThenRename();
    await invalidate((_key, { value }) => (value as Task).title === FIRST);
    await page.shows(`one|${SECOND}`);
    expect(readIds()).toEqual([1]);
  });

  it('throws a failed reload to the boundary after an invalidation', async () => {
    silenceCaughtErrors();
    const page = await renderBothThenRename();
    backend.configure({ failure: 'all' });
    await getTask.invalidate(1);
    await page.shows('failed: status 503');
  });

  it('reloads by itself when the ttl runs out, and leaves other entries alone', async () => {
    const page = renderOutsideAct(
      <Boundary>
        <CachedTitle id={1} ttl={50} />|<CachedTitle id={2} />
      </Boundary>,
    );
    await page.shows(`${FIRST}|${SECOND}`);
    await rename(2, 'two');
    await rename(1, 'one');
    await page.shows(`one|${SECOND}`);
    expect(readIds().filter((id) => id === 2)).toEqual([2]);
  });

  it('keeps the value on screen when a reload after the ttl fails', async () => {
    const page = renderOutsideAct(
      <Boundary>
        <CachedTitle id={1} ttl={50} />
      </Boundary>,
    );
    await page.shows(FIRST);
    backend.configure({ failure: 'all' });
    await until(() => expect(cache.stats().errors).toBeGreaterThan(0));
    await pause(50);
    await page.shows(FIRST);
  });
});
