import { renderHook } from '@testing-library/react';
import {
  cache,
  CacheProvider,
  createCache,
  useCachePages,
  useCachePagesState,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { elapseInSteps } from '../support/frames';
import { failingLoader } from '../support/loader';
import { allForms } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

beforeEach(() => {
  fakeClock();
  silenceCaughtErrors();
});

const options = { retry: 2, retryDelay: 100 };

const State = ({ load, options }) => <>{useCacheState('item', () => load(), options).value}</>;
const Pages = ({ load, options }) => (
  <>{useCachePages('item', () => load(), { ...options, first: 0, next: () => null })[0]}</>
);
const readers = [...allForms, ['useCacheState', State], ['useCachePages', Pages]] as const;

describe.each(readers)('a retry (%s)', (form, Reader) => {
  // Until a private call mounts, a later function may be a sibling's. Its token belongs in its deps.
  const firstLoad = form === 'private' ? [] : [['a first load', false]];
  it.each([...firstLoad, ['a reload', true]])(
    'of %s calls the latest function, with its new token',
    async (_, isReload) => {
      let accepted = isReload ? 'old' : 'new';
      const send = vi.fn(async (token) => {
        if (token !== accepted) throw new Error('401');
        return `sent ${token}`;
      });
      const reader = (token) => <Reader load={() => send(token)} options={options} />;
      const { update } = await mount(reader('old'));
      if (isReload) {
        accepted = 'new';
        send.mockClear();
        await step(() => cache.invalidate());
      }
      await update(reader('new'));
      await elapseInSteps(500, 100);
      expect(send.mock.calls.flat()).toEqual(['old', 'new']);
      expect(visibleText()).toBe('sent new');
    },
  );

  it('waits for the reconnect while offline, and shows no error meanwhile', async () => {
    const environment = fakeEnvironment();
    const load = failingLoader(new Error('offline'));
    environment.disconnect();
    await mount(
      <CacheProvider cache={createCache({ environment })}>
        <Reader load={load} options={options} />
      </CacheProvider>,
    );
    await elapseInSteps(15_000, 1000);
    expect(visibleText()).not.toContain('failed');
    load.mockResolvedValue('back');
    await step(environment.reconnect);
    expect([visibleText(), load.mock.calls.length]).toEqual(['back', 2]);
  });
});

describe('a reload of five pages, behind a limit that refuses every fourth request', () => {
  async function reloadFivePages() {
    const asked: number[] = [];
    let isLimited = false;
    const server = { edition: 'a' };
    async function loadPage({ cursor }) {
      if (isLimited && asked.push(cursor) % 4 === 0) throw new Error('429');
      return server.edition + cursor;
    }
    const next = (_, pages) => pages.length + 1;
    const { result } = renderHook(
      () => useCachePages('list', loadPage, { first: 1, next, retry: 3, retryDelay: 100 }),
      { wrapper: Boundary },
    );
    await step();
    for (let count = 1; count < 5; count++) await step(result.current[1].loadNext);
    isLimited = true;
    server.edition = 'b';
    await step(() => cache.invalidate('list'));
    return { asked, server, shown: () => result.current[0].join(' ') };
  }

  it('goes on from the page that failed', async () => {
    const { asked, shown } = await reloadFivePages();
    expect(shown()).toBe('a1 a2 a3 a4 a5');
    await elapseInSteps(1000, 100);
    expect(asked).toEqual([1, 2, 3, 4, 4, 5]);
    expect(shown()).toBe('b1 b2 b3 b4 b5');
  });

  it('starts over if the list is invalidated before the retry', async () => {
    const { server, shown } = await reloadFivePages();
    server.edition = 'c';
    await step(() => cache.invalidate('list'));
    await elapseInSteps(1000, 100);
    expect(shown()).toBe('c1 c2 c3 c4 c5');
  });
});

it('a retry of one more page calls the latest function, with its new token', async () => {
  const send = vi.fn(async (cursor, token) => {
    if (cursor && token === 'old') throw new Error('401');
    return token;
  });
  const cursors = { ...options, first: 0, next: () => 1 };
  const { result, rerender } = renderHook(
    (token) => useCachePagesState('list', ({ cursor }) => send(cursor, token), cursors),
    { initialProps: 'old' },
  );
  await step();
  await step(() => void result.current.loadNext());
  rerender('new');
  await elapseInSteps(500, 100);
  expect(result.current.value).toEqual(['old', 'new']);
  expect(send).toHaveBeenCalledTimes(3);
});
