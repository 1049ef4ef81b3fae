import {
  cache,
  cached,
  cachedPages,
  CacheProvider,
  createCache,
  invalidate,
  useCache,
  useCachePagesState,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { versionLoader } from '../support/loader';
import { collectWarnings } from '../support/log';
import { probe } from '../support/probe';
import { KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

let warnings: string[];

beforeEach(() => {
  fakeClock();
  warnings = collectWarnings();
});

/** Runs `define` from a module at this URL, as a dev server would serve it. */
function runModule(url: string, define, ...args) {
  return (0, eval)(`(define, args) => [define(...args)][0]\n//# sourceURL=${url}`)(define, args);
}

describe('an unknown option', () => {
  it.each([
    ['enabled', /pass false as its key/],
    ['staleTime', /"ttl"/],
    ['refetchInterval', /"poll"/],
    ['revalidateOnFocus', /"reloadOn"/],
    ['tll', /no effect\.$/],
  ])('%s warns once, and names ours', async (name, advice) => {
    const hook = await probe((id) => useCacheState([id], () => id, { [name]: 0 }));
    await hook.setId(2);
    expect(warnings).toEqual([expect.stringContaining(`"${name}" is unknown`)]);
    expect(warnings[0]).toMatch(advice);
  });

  it('warns of a store’s option on a read, and not on the store', async () => {
    createCache({ onError: () => {} });
    await probe((id) => useCacheState([id], () => id));
    expect(warnings).toEqual([]);
    await probe((id) => useCacheState([id], () => id, { onError: () => {} }));
    expect(warnings).toEqual([expect.stringContaining('"onError" has no effect on a read')]);
  });

  it('warns on a store and on a definition, but not in production', () => {
    createCache({ dedupingInterval: 1 });
    cached('options', () => 1, { initialData: 1 });
    vi.stubEnv('NODE_ENV', 'production');
    onTestFinished(() => void vi.unstubAllEnvs());
    createCache({ cacheTime: 1 });
    expect(warnings).toEqual([expect.stringMatching(/"ttl"/), expect.stringMatching(/"initialV/)]);
  });

  it('is none of those that a paged list takes', async () => {
    const cursors = { first: 0, next: () => 1, previous: () => null, maxPages: 2, meta: {} };
    const getList = cachedPages('list', () => 1, cursors);
    await probe(() => useCachePagesState(getList, [], { keepPrevious: true, poll: false }));
    expect(warnings).toEqual([]);
  });
});

it('an empty string as a key warns, and loads', async () => {
  const hook = await probe(() => useCache('', () => 'loaded')[0]);
  expect([hook.last, warnings]).toEqual(['loaded', [expect.stringContaining("'' as its key")]]);
});

it('a call to the module-level store warns only if every reader uses another', async () => {
  const reader = <KeyedReader load={versionLoader()} />;
  const under = (store) => <CacheProvider cache={store}>{reader}</CacheProvider>;
  const own = createCache();
  const page = await mount(under(cache));
  await step(invalidate);
  await page.update(
    <>
      {under(own)} and {reader}
    </>,
  );
  await step(invalidate);
  await page.update(under(own));
  await step(own.invalidate);
  expect(warnings).toEqual([]);

  await step(() => [invalidate(), cache.clear()]);
  expect(warnings).toEqual([expect.stringMatching(/module-level store.*configure\(\)/)]);
});

describe('a name that is defined again', () => {
  const named = (name) => [expect.stringContaining(`cached under the name ["${name}"]`)];

  it('warns if another function has it in the same module', () => {
    cached('users', () => 'all');
    cached('users', () => 'active');
    expect(warnings).toEqual(named('users'));
  });

  it.each([cached, cachedPages])('warns if a module that loads later has it', async (define) => {
    const options = { next: () => null };
    runModule('http://app.test/a.ts', define, define.name, () => 'all', options);
    await advance(1000);
    runModule('http://app.test/b.ts', define, define.name, () => 'active', options);
    expect(warnings).toEqual(named(define.name));
  });

  it('in each render, or in each test, neither warns nor reloads', async () => {
    const load = versionLoader();
    const hook = await probe((id) => useCache(cached('inline', () => load(id)))[0]);
    await hook.setId(2);
    cached('inline', () => 'of the next test');
    await elapse(1000);
    expect([hook.last, load.mock.calls.length, warnings]).toEqual(['v1', 1, []]);
  });

  it('by a hot reload reloads its entries with the new code, in every store', async () => {
    const define = (query, fn) => runModule(`http://app.test/api.ts${query}`, cached, 'hot', fn);
    const getText = define('', async (id) => `old ${id} `);
    function Text() {
      return useCache(getText, [1])[0];
    }
    await getText(2);
    await mount(
      <>
        <Text />
        <CacheProvider cache={createCache()}>
          <Text />
        </CacheProvider>
      </>,
    );

    await step(() => define('?t=1', async (id) => `new ${id} `));
    expect([visibleText(), await getText(2), warnings]).toEqual(['new 1 new 1 ', 'new 2 ', []]);
  });

  it.each([
    ['http://app.test/chunk.js', 'http://app.test/chunk.js?id=api.ts+(ecmascript)'],
    ['/app/[root].js', 'file:///app/%5Broot%5D.js?id=api.ts+(ecmascript)'],
  ])('by Turbopack, whose edits of %s share a URL, reloads each time', async (first, edited) => {
    const getText = runModule(first, cached, first, () => 'one');
    const hook = await probe(() => useCache(getText)[0]);
    for (const fn of [() => 'two', () => 'three']) {
      await step(() => runModule(edited, cached, first, fn));
    }
    expect([hook.renders, warnings]).toEqual([['one', 'two', 'three'], []]);
  });

  it('in the renders of a hot-reloaded module reloads once', async () => {
    const load = versionLoader();
    const define = (id) => runModule(`http://app.test/page.tsx?t=${id}`, cached, 'page', load);
    const hook = await probe((id) => ({ ...useCacheState(define(id)) }));
    for (const id of [2, 1, 2]) await hook.setId(id);
    await elapse(1000);
    expect([hook.last.value, load.mock.calls.length]).toEqual(['v2', 2]);
  });
});
