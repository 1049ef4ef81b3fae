import { render } from '@testing-library/react';
import { Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import {
  cache,
  CacheProvider,
  createCache,
  dehydrate,
  hydrate,
  useCache,
  useCacheAll,
  useCacheAllState,
  useCachePages,
  useCachePagesState,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader } from '../support/loader';
import { silenceLog } from '../support/log';
import { probe } from '../support/probe';
import { click, mount, step, visibleText } from '../support/screen';

// Values are lists, which suits the paged hooks too. Each hook gives a text such as `soon` or `a`.
const paged = { first: 0, next: (page) => (page === 'last' ? null : 1) };
const textOf = ({ status, value }) => (status === 'success' ? String(value) : status);
const hooks = {
  useKeyed: (load, options) => String(useCache('item', load, options)[0]),
  usePrivate: (load, options) => String(useCache(load, [], options)[0]),
  useAll: (load, options) => String(useCacheAll([['item', load, options]])[0][0]),
  usePages: (load, options) => String(useCachePages('item', load, { ...paged, ...options })[0]),
  useOneState: (load, options) => textOf(useCacheState('item', load, options)),
  useAllState: (load, options) => textOf(useCacheAllState([['item', load, options]])[0]),
  usePagesState: (load, options) =>
    textOf(useCachePagesState('item', load, { ...paged, ...options })),
};

/** Renders a page as a server does, with these values in its store, and hydrates it. */
async function visit(page, values: Record<string, unknown> = {}) {
  const [server, browser] = [createCache(), createCache()];
  for (const key in values) server.set(key, values[key]);
  const app = (store) => (
    <CacheProvider cache={store}>
      <Suspense fallback="suspended">{page}</Suspense>
    </CacheProvider>
  );
  const log = silenceLog();
  const container = document.body.appendChild(document.createElement('div'));
  vi.stubGlobal('window', undefined);
  try {
    container.innerHTML = renderToString(app(server));
  } finally {
    vi.unstubAllGlobals();
  }
  const served = { text: visibleText(container), loads: server.stats().loads };
  // React 18 has complained of layout effects, since the package loaded with a window.
  log.mockClear();
  hydrate(browser, dehydrate(server));
  const onRecoverableError = vi.fn();
  render(app(browser), { container, hydrate: true, onRecoverableError });
  await step();
  expect([log.mock.calls, onRecoverableError.mock.calls]).toEqual([[], []]);
  return served;
}

beforeEach(fakeClock);

describe.each(Object.entries(hooks))('a placeholder in %s', (name, useText) => {
  function Page({ load, placeholder = () => ['soon'] }) {
    return <p>{useText(load, { placeholder })}</p>;
  }

  async function setUp(placeholder?) {
    const loader = manualLoader();
    await mount(<Page load={loader.load} placeholder={placeholder} />);
    return loader;
  }

  it('shows during the first load, and is not stored', async () => {
    const { call, calls } = await setUp(['soon']);
    expect([visibleText(), cache.get('item')]).toEqual(['soon', undefined]);
    await step(() => call(0).resolve('a'));
    expect([visibleText(), calls.length]).toEqual(['a', 1]);
  });

  it('is none if its function returns undefined', async () => {
    await setUp(() => undefined);
    expect(visibleText()).toBe('loading');
  });

  it('stays through a cancelled load, which starts again', async () => {
    const { call } = await setUp();
    await step(cache.cancel);
    expect(visibleText()).toBe('soon');
    await step(() => call(1).resolve('a'));
    expect(visibleText()).toBe('a');
  });

  it('comes back when the value is removed', async () => {
    const { call } = await setUp();
    await step(() => call(0).resolve('a'));
    await step(() => (name === 'usePrivate' ? cache.clear() : cache.remove('item')));
    expect(visibleText()).toBe('soon');
    await step(() => call(1).resolve('b'));
    expect(visibleText()).toBe('b');
  });

  it('gives way to a failure, which a state keeps during the next try', async () => {
    silenceCaughtErrors();
    const { call, calls } = await setUp();
    await step(() => call(0).reject(new Error('down')));
    const isState = name.endsWith('State');
    expect([visibleText(), calls.length]).toEqual([isState ? 'error' : 'failed: down', 1]);

    await step(cache.invalidate);
    if (!isState) await click('failed: down');
    expect(visibleText()).toBe(isState ? 'error' : 'soon');
    await step(() => call(1).resolve('a'));
    expect(visibleText()).toBe('a');
  });

  it('is in the HTML of a server, and hydrates', async () => {
    const { load, call } = manualLoader();
    const served = await visit(<Page load={load} />);
    expect([served.text, visibleText()]).toEqual(['soon', 'soon']);
    // A private function has to run before it is known to be async.
    expect(served.loads).toBe(name === 'usePrivate' ? 1 : 0);
    await step(() => call(-1).resolve('a'));
    expect(visibleText()).toBe('a');
  });

  it.skipIf(name === 'usePrivate')('gives way to a value that the server has', async () => {
    const { load, calls } = manualLoader();
    const served = await visit(<Page load={load} />, { item: ['sent'] });
    expect([served.text, visibleText(), calls.length]).toEqual(['sent', 'sent', 0]);
  });
});

describe('a placeholder', () => {
  it('is marked in the state, goes through select, and keeps its identity', async () => {
    const { load, call } = manualLoader();
    const hook = await probe(() =>
      useCacheState('item', load, { placeholder: { name: 'soon' }, select: ({ name }) => [name] }),
    );
    const first = { ...hook.last };
    expect(first).toMatchObject({ isPlaceholder: true, isLoading: true, value: ['soon'] });
    await hook.setId(2);
    expect(hook.last.value).toBe(first.value);
    await step(() => call(0).resolve({ name: 'a' }));
    expect(hook.last).toMatchObject({ isPlaceholder: false, isLoading: false, value: ['a'] });
  });

  it('is not the value of a state that has failed', async () => {
    silenceLog();
    const { load, call } = manualLoader();
    const hook = await probe(() => ({ ...useCacheState('item', load, { placeholder: 'soon' }) }));
    await step(() => call(0).reject(new Error('down')));
    expect(hook.last).toMatchObject({ status: 'error', isPlaceholder: false, value: undefined });
  });

  it('does not reach another reader of the key, or a skipped read', async () => {
    const { load } = manualLoader();
    const { last } = await probe(() => [
      useCache('item', load, { placeholder: 'soon' })[0],
      useCacheState('item', load).status,
      useCache(null, load, { placeholder: 'soon' })[0],
    ]);
    expect(last).toEqual(['soon', 'loading', undefined]);
  });

  it('has no next page, on a server either', async () => {
    const { load } = manualLoader();
    function Page() {
      const options = { ...paged, placeholder: ['soon'] };
      const [, { hasNext }] = useCachePages('item', load, options);
      return <p>{`${hasNext} ${useCachePagesState('item', load, options).hasNext}`}</p>;
    }
    expect([(await visit(<Page />)).text, visibleText()]).toEqual(['false false', 'false false']);
  });
});

it('states hydrate to what the server had, which loads nothing for them', async () => {
  const { load, calls } = manualLoader();
  function Page() {
    const states = useCacheAllState([
      ['sent', load],
      ['absent', load],
      [null, load],
    ]);
    const lists = [useCachePagesState('list', load, paged), useCachePagesState('no', load, paged)];
    return <p>{[...states, ...lists].map(textOf) + lists.map((list) => ` ${list.hasNext}`)}</p>;
  }
  const text = 'a,loading,idle,first,loading true, false';
  expect(await visit(<Page />, { sent: 'a', list: ['first'] })).toEqual({ text, loads: 0 });
  expect([visibleText(), calls.map(({ key }) => key)]).toEqual([text, [['absent'], ['no']]]);
});
