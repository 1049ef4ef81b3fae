import {
  cache,
  cached,
  cachedPages,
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
import { manualLoader, versionLoader } from '../support/loader';
import { probe } from '../support/probe';
import { elapse, step, visibleText } from '../support/screen';

const failure = new Error('down');

/** A list of three pages for each topic, whose pages read `<topic>:<cursor>`. */
function feed() {
  const load = vi.fn(async ({ cursor }, topic) => `${topic}:${cursor}`);
  const next = (_, pages) => (pages.length < 3 ? pages.length : null);
  return { load, next, getFeed: cachedPages('feed', load, { first: 0, next }) };
}

beforeEach(fakeClock);

describe('a cachedPages list', () => {
  it('is prefetched, extended and reloaded with its arguments', async () => {
    const { load, getFeed } = feed();
    await getFeed.prefetch(1);
    const hook = await probe((topic) => useCachePages(getFeed, [topic]));
    expect([hook.renders[0][0], load.mock.calls.length]).toEqual([['1:0'], 1]);

    await step(hook.last[1].loadNext);
    load.mockImplementation(async ({ cursor }, topic) => `new ${topic}:${cursor}`);
    await step(() => getFeed.invalidate());
    expect(hook.last[0]).toEqual(['new 1:0', 'new 1:1']);
    expect(cache.get(getFeed.key(1))).toBe(hook.last[0]);

    await hook.setId(2);
    await step(hook.last[1].loadNext);
    expect(hook.last[0]).toEqual(['new 2:0', 'new 2:1']);
  });

  it('keeps all its pages when a route loader reloads it with no reader', async () => {
    const { getFeed } = feed();
    const hook = await probe(() => useCachePages(getFeed, ['a']));
    await step(hook.last[1].loadNext);
    await hook.unmount();
    await getFeed.invalidate('a');
    expect(await getFeed('a')).toEqual(['a:0', 'a:1']);
  });

  it('is one entry for every hook, and takes the options of a read', async () => {
    const { load, getFeed } = feed();
    const hook = await probe(() => ({
      state: useCachePagesState(getFeed, ['a']),
      count: useCachePages(getFeed, ['a'], { select: (pages) => pages.length })[0],
      plain: useCache(getFeed, ['a'])[0],
    }));
    await step(hook.last.state.loadNext);
    expect(hook.last).toMatchObject({ count: 2, plain: ['a:0', 'a:1'] });
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('says what is wrong with its definition, or with another function in its place', async () => {
    silenceCaughtErrors();
    expect(() => cachedPages('feed', () => 1, { first: 0 })).toThrow(/cachedPages takes.*"next"/);
    const getPlain = cached('plain', () => []);
    await probe(() => useCachePages(getPlain, []));
    expect(visibleText()).toMatch(/takes a list from cachedPages/);
  });
});

describe('useCachePagesState', () => {
  async function setUp(options?) {
    const loader = manualLoader();
    const { next } = feed();
    const hook = await probe((id) => ({
      ...useCachePagesState(['feed', id], loader.load, { first: 0, next, ...options }),
    }));
    return { ...loader, hook };
  }

  it('reports the first load and each further page', async () => {
    const { hook, call } = await setUp();
    expect(hook.last).toMatchObject({ status: 'loading', hasNext: false });
    await step(() => call(0).resolve('a'));
    const { loadNext } = hook.last;
    await step(loadNext);
    expect(hook.last).toMatchObject({ value: ['a'], isLoading: false, isLoadingMore: true });
    await step(() => call(1).resolve('b'));
    expect(hook.last).toMatchObject({ value: ['a', 'b'], isLoadingMore: false, loadNext });
  });

  it('gives a failed first page as its status, and a later one beside the pages', async () => {
    const { hook, call } = await setUp();
    await step(() => call(0).reject(failure));
    expect(hook.last).toMatchObject({ status: 'error', error: failure });
    await step(hook.last.invalidate);
    await step(() => call(1).resolve('a'));
    await step(hook.last.loadNext);
    await step(() => call(2).reject(failure));
    expect(hook.last).toMatchObject({ status: 'success', value: ['a'], error: failure });
    await step(hook.last.loadNext);
    expect(hook.last.error).toBeUndefined();
  });

  it('with keepPrevious shows the last list, which it does not extend', async () => {
    const { hook, call, calls } = await setUp({ keepPrevious: true });
    await step(() => call(0).resolve('a'));
    await hook.setId(2);
    await step(hook.last.loadNext);
    expect(hook.last).toMatchObject({ value: ['a'], isLoading: true, hasNext: false });
    expect(calls).toHaveLength(2);
  });
});

describe('useCacheAllState', () => {
  it('reports each read by itself, and loads only what a change of the list adds', async () => {
    const { load, call, calls } = manualLoader();
    const getItem = cached('item', load);
    const hook = await probe((id) => useCacheAllState([id, id + 1].map((at) => [getItem, [at]])));
    const shown = () => hook.last.map(({ status, value }) => value ?? status);
    expect(shown()).toEqual(['loading', 'loading']);
    await step(() => [call(0).reject(failure), call(1).resolve('two')]);
    expect(shown()).toEqual(['error', 'two']);

    await hook.setId(2);
    expect([shown(), calls.length]).toEqual([['two', 'loading'], 3]);
    await step(hook.last[0].invalidate);
    expect(call(3).args).toEqual([2]);
  });

  it('returns the same list until a state changes', async () => {
    const load = versionLoader();
    const hook = await probe(() => useCacheAllState([['item', () => load()]]));
    const before = hook.last;
    await hook.setId(2);
    expect(hook.last).toBe(before);
  });
});

it.each([
  ['useCacheAllState', useCacheAllState, (key, load) => [[[key, load]]]],
  ['useCachePagesState', useCachePagesState, (key, load) => [key, load, { next: () => null }]],
])('%s ends in an error for a key that changes on each render', async (_, useHook, argsFor) => {
  silenceCaughtErrors();
  const load = versionLoader(10);
  await probe(() => useHook(...argsFor(['item', Math.random()], load)));
  for (let round = 0; round < 100 && !visibleText(); round++) await elapse(10);
  expect(visibleText()).toMatch(/^failed: .*key/i);
});

describe('every hook skips', () => {
  it.each([null, undefined, false, 0])('for %s as a key', async (key) => {
    const { load, next } = feed();
    const { last } = await probe(() => [
      useCache(key, load)[0],
      useCacheAll([[key, load]])[0][0],
      useCachePages(key, load, { first: 0, next })[0],
      useCacheState(key, load).status,
      useCacheAllState([[key, load]])[0].status,
      useCachePagesState(key, load, { first: 0, next }).status,
    ]);
    expect(last).toEqual([undefined, undefined, undefined, 'idle', 'idle', 'idle']);
    expect(load).not.toHaveBeenCalled();
  });

  it.each([null, false, 0, ''])('for %j as arguments, until they come', async (skip) => {
    const { load, getFeed } = feed();
    const hook = await probe((id) => {
      const args = id === 1 ? skip : ['a'];
      return [
        useCacheState(getFeed, args).value,
        useCacheAllState([[getFeed, args]])[0].value,
        useCachePagesState(getFeed, args).value,
        useCache((topic) => [`${topic}:0`], args)[0],
        useCacheAll([[getFeed, args]])[0][0],
        useCachePages(getFeed, args)[0],
      ];
    });
    expect([hook.last, load.mock.calls]).toEqual([Array(6).fill(undefined), []]);
    await hook.setId(2);
    expect(hook.last).toEqual(Array(6).fill(['a:0']));
  });
});
