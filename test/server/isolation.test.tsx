import { AsyncResource } from 'node:async_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Component, Suspense, useMemo, useState, type ReactNode } from 'react';
import { renderToString } from 'react-dom/server';
import {
  cache,
  cached,
  CacheProvider,
  createCache,
  dehydrate,
  HydrateCache,
  invalidate,
  mutate,
  useCache,
  useCacheAll,
  useCacheState,
  useCacheStore,
} from 'react-keyed-cache';
import { runWithCache } from 'react-keyed-cache/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { silenceLog } from '../support/log';
import { renderToNode } from './support/render';

const USERS = Array.from({ length: 200 }, (_, index) => `user-${index}`);

/** Answers after a number of turns that varies with the user, so that renders interleave. */
async function slowly(user: string) {
  for (let turns = (Number(user.slice(5)) * 7) % 11; turns >= 0; turns--) await nextTurn();
  return user;
}

function Profile({ load }: { load: () => Promise<string> }) {
  const [name] = useCache('me', load);
  return <p>{name}</p>;
}

const suspended = (children: ReactNode) => (
  <main>
    <Suspense>{children}</Suspense>
  </main>
);
const provided = (children: ReactNode) => <CacheProvider>{suspended(children)}</CacheProvider>;

/** Renders for all users at once, and checks that each page names its own user only. */
async function expectIsolated(render: (user: string) => Promise<string>) {
  const heard = vi.fn();
  const stop = cache.subscribe(heard);
  const pages = await Promise.all(USERS.map(render));
  stop();

  expect(pages.map((html) => [...new Set(html.match(/user-\d+/g))])).toEqual(
    USERS.map((user) => [user]),
  );
  expect(heard).not.toHaveBeenCalled();
}

describe('200 interleaved renders of one key', () => {
  it('are kept apart by CacheProvider', () =>
    expectIsolated((user) => renderToNode(provided(<Profile load={() => slowly(user)} />)).ended));

  it('are kept apart by a provider that is given the module-level cache', () =>
    expectIsolated(
      (user) =>
        renderToNode(
          <CacheProvider cache={cache}>
            <Profile load={() => slowly(user)} />
          </CacheProvider>,
        ).ended,
    ));

  it('are kept apart by runWithCache, with the values that they stream', () =>
    expectIsolated((user) =>
      runWithCache(createCache(), async () => {
        await cached('me', () => slowly(user))();
        return renderToNode(suspended(<Profile load={async () => 'user-999'} />), cache).ended;
      }),
    ));

  it('are kept apart where a loader uses the cache, before and after an await', () =>
    expectIsolated((user) => {
      const load = async () => {
        const before = await cached('before', () => slowly(user))();
        const after = await cached('after', () => slowly(user))();
        return `${before} ${after} ${cache.get('before')}`;
      };
      return renderToNode(provided(<Profile load={load} />)).ended;
    }));

  it("are kept apart where a component's body uses the cache", () =>
    expectIsolated((user) => {
      function Body() {
        void cached('me', () => slowly(user)).prefetch();
        const [name] = useCache('me', async () => 'user-999');
        return <p>{`${name} ${cache.get('me')}`}</p>;
      }
      return renderToNode(provided(<Body />)).ended;
    }));

  it('are kept apart where a loader returns a thenable that starts when awaited', () =>
    expectIsolated((user) => {
      const getMe = cached('inner', () => slowly(user));
      const load = () => ({ then: (resolve: () => void) => getMe().then(resolve) });
      return renderToNode(provided(<Profile load={load as never} />)).ended;
    }));

  it("are kept apart where a mutation in a component's body uses the cache after an await", () =>
    expectIsolated((user) => {
      function Body() {
        const saved = mutate(async () => cached('inner', () => slowly(user))(await nextTurn()));
        return <Profile load={() => saved} />;
      }
      return renderToNode(provided(<Body />)).ended;
    }));

  it("are kept apart where each begins in a callback of a connection that another's load opened", async () => {
    let connection: AsyncResource;
    const connect = async () => ((connection = new AsyncResource('connection')), 'user-999');
    await renderToNode(provided(<Profile load={connect} />)).ended;

    await expectIsolated((user) => {
      const Body = () => [cache.get<string>('me'), <Profile key="" load={() => slowly(user)} />];
      return connection.runInAsyncScope(() => renderToNode(provided(<Body />)).ended);
    });
  });

  describe('on a server that defines browser globals', () => {
    function define(...names: string[]) {
      for (const name of names) vi.stubGlobal(name, {});
      onTestFinished(() => void vi.unstubAllGlobals());
    }

    it('are kept apart by CacheProvider, if there is no document', () => {
      define('window');
      return expectIsolated(
        (user) => renderToNode(provided(<Profile load={() => slowly(user)} />)).ended,
      );
    });

    it.each([
      ['with', provided],
      ['without', suspended],
    ])('are kept apart by runWithCache, %s a provider', (_, wrap) => {
      define('window', 'document');
      return expectIsolated((user) =>
        runWithCache(
          createCache(),
          () => renderToNode(wrap(<Profile load={() => slowly(user)} />)).ended,
        ),
      );
    });
  });
});

it.each([
  ['on a device', 'navigator', { product: 'ReactNative' }],
  ['in its tests', 'IS_REACT_NATIVE_TEST_ENVIRONMENT', true],
])('React Native, which has a window and no document, is no server %s', (_, name, value) => {
  vi.stubGlobal('window', {});
  vi.stubGlobal(name, value);
  onTestFinished(() => void vi.unstubAllGlobals());
  const IsModuleStore = () => String(useCacheStore() === cache);

  expect(renderToString(<IsModuleStore />)).toBe('true');
});

describe('under a provider', () => {
  it.each([
    ['renderToString', async (element: ReactNode) => renderToString(element)],
    ['a stream', (element: ReactNode) => renderToNode(element).ended],
  ])('%s has all of a component reach its store, without a warning', async (_, render) => {
    const log = silenceLog();
    class Classic extends Component {
      override render() {
        return cache.get<string>('key');
      }
    }
    function Reader() {
      useCacheStore().set('key', 'own');
      const [initial] = useState(() => cache.get<string>('key'));
      const memoized = useMemo(() => cache.get<string>('key'), []);
      return `${initial} ${memoized} `;
    }
    cache.set('key', 'shared');
    const html = await render(
      <CacheProvider>
        <Reader />
        <Classic />
      </CacheProvider>,
    );

    expect(html.replace('<!-- -->', '')).toBe('own own own');
    expect(cache.get('key')).toBe('shared');
    expect(log).not.toHaveBeenCalled();
  });

  it('an inner provider that names no store shares the outer one, as in a browser', () => {
    const stores = new Set();
    const Note = () => void stores.add(useCacheStore());
    renderToString(provided([<Note key={1} />, <div key={2}>{provided(<Note />)}</div>]));

    expect(stores.size).toBe(1);
  });

  it('a second render shows what was written after the first', () => {
    const own = createCache();
    const State = () => String(useCacheState('key', async () => 'loaded').value);
    const render = () =>
      renderToString(
        <CacheProvider cache={own}>
          <State />
        </CacheProvider>,
      );

    expect([1, 2, 3].map((value) => [render(), own.set('key', value)][0])).toEqual([
      'undefined',
      '1',
      '2',
    ]);
  });

  it("another request's loader that a body starts keeps its own store", () => {
    const other = createCache();
    runWithCache(other, () => cache.set('me', 'other'));
    const seen = vi.fn();
    const Body = () => void other.prefetch('key', () => seen(cache.get('me')));
    renderToString(provided(<Body />));

    expect(seen.mock.calls).toEqual([['other']]);
  });

  it('retries wait their turn', async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error('busy')).mockResolvedValue('second');
    const Reader = () => useCache<Promise<string>>('key', load, { retry: 1, retryDelay: 5 })[0];

    expect(await renderToNode(provided(<Reader />)).ended).toContain('second');
  });

  it('retries go on while the render waits, and end once it is aborted', async () => {
    const own = createCache({ retry: () => true, retryDelay: 5 });
    const load = vi.fn().mockRejectedValue(new Error('down'));
    const page = renderToNode(
      <CacheProvider cache={own}>{suspended(<Profile load={load} />)}</CacheProvider>,
    );
    await vi.waitFor(() => expect(load.mock.calls.length).toBeGreaterThan(5), 15_000);
    page.abort();

    await vi.waitFor(
      () => expect(own.entries().filter(({ isLoading }) => isLoading)).toEqual([]),
      15_000,
    );
  });
});

describe('with no provider', () => {
  const load = async () => 'loaded';

  it.each<[string, () => unknown]>([
    [
      'a keyed read',
      function useRead() {
        return useCache('key', load);
      },
    ],
    [
      'a cached read',
      function useRead() {
        return useCache(cached('key', load));
      },
    ],
    [
      'a private async read',
      function useRead() {
        return useCache(load, []);
      },
    ],
    [
      'useCacheState',
      function useRead() {
        return useCacheState('key', load);
      },
    ],
    [
      'useCacheAll',
      function useRead() {
        return useCacheAll([['key', load]]);
      },
    ],
    ['HydrateCache', () => <HydrateCache snapshot={dehydrate(createCache())} />],
    ['cache.get', () => cache.get('key')],
    ['a cached function', () => cached('key', load)()],
  ])('%s throws an error that names the fix', async (_, body) => {
    const Reader = body as () => ReactNode;
    cache.set('key', 'shared');
    // React leaves the last provider's value in the context, where it must not be found.
    await renderToNode(provided(<Profile load={load} />)).ended;

    await expect(renderToNode(<Reader />).ended).rejects.toThrow(/CacheProvider.*runWithCache/);
    expect(() => renderToString(<Reader />)).toThrow(/CacheProvider.*runWithCache/);
  });

  it('the private sync form works, with options too', () => {
    const Sum = () => useCache((a: number, b: number) => a + b, [1, 2], { ttl: 5 })[0];

    expect(renderToString(<Sum />)).toBe('3');
    expect(cache.stats().entries).toBe(0);
  });
});

describe('runWithCache', () => {
  it('points the shortcuts at its store across awaits, and returns the result', async () => {
    const own = createCache();
    const result = await runWithCache(own, async () => {
      await nextTurn();
      cache.set('written', 1);
      await cached('loaded', async () => 2)();
      await invalidate('written');
      return mutate(async () => 'done', { invalidates: ['loaded'] });
    });

    expect(result).toBe('done');
    expect(own.entries()).toMatchObject([{ isInvalidated: true }, { isInvalidated: true }]);
    expect(cache.entries()).toEqual([]);
  });

  it('gives its store to a provider that names none', () => {
    const own = createCache();
    const IsOwn = () => String(useCacheStore() === own);

    expect(runWithCache(own, () => renderToString(provided(<IsOwn />)))).toContain('true');
  });

  it('gives its store to a render that one of its loaders starts', async () => {
    const own = createCache();
    const IsOwn = () => String(useCacheStore() === own);
    const getHtml = cached('html', () => renderToString(<IsOwn />));

    expect(await runWithCache(own, getHtml)).toBe('true');
  });

  it('retries for a caller that waits, though nothing renders', async () => {
    const load = vi.fn().mockRejectedValueOnce(new Error('busy')).mockResolvedValue('second');
    const getValue = cached('key', load, { retry: 1, retryDelay: 5 });

    expect(await runWithCache(createCache(), getValue)).toBe('second');
  });

  it('nests, and leaves the process-wide store to code outside', () => {
    const [outer, inner] = [createCache(), createCache()];
    runWithCache(outer, () => {
      runWithCache(inner, () => cache.set('key', 'inner'));
      cache.set('key', 'outer');
    });
    cache.set('key', 'process');

    expect([inner, outer, cache].map((each) => each.get('key'))).toEqual([
      'inner',
      'outer',
      'process',
    ]);
  });

  it('refuses the module-level cache, and what is no cache or no function', () => {
    expect(() => runWithCache(cache, () => {})).toThrow(/createCache\(\) for each request/);
    expect(() => runWithCache({} as never, () => {})).toThrow(/createCache/);
    expect(() => runWithCache(createCache(), 1 as never)).toThrow(/a cache and a function/);
  });
});
