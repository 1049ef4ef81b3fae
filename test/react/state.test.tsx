import { renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import {
  cache,
  cached,
  CacheProvider,
  createCache,
  useCacheState,
  type Cache,
  type StateOptions,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { add, COUNT, counter } from '../support/counter';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';
import { pause, renderOutsideAct } from '../support/outside-act';
import { elapse, mount, step, visibleText } from '../support/screen';

type Load = (...args: unknown[]) => Promise<string>;
type Id = number | null;

function usePrivate(load: Load, id: Id, options?: StateOptions<string>) {
  return useCacheState(() => load(id), id === null ? null : [id], options);
}
function useKeyed(load: Load, id: Id, options?: StateOptions<string>) {
  return useCacheState(id === null ? null : ['item', id], () => load(id), options);
}
function useCached(load: Load, id: Id, options?: StateOptions<string>) {
  return useCacheState(cached('item', load), id === null ? null : [id], options);
}

const forms = [
  ['private', usePrivate],
  ['keyed', useKeyed],
  ['cached', useCached],
] as const;
const failure = new Error('down');
const loading = { status: 'loading', value: undefined, error: undefined, isLoading: true };
const success = (value: unknown, isLoading = false) => ({
  status: 'success',
  value,
  error: undefined,
  isLoading,
});

describe.each(forms)('useCacheState, the %s form', (_, useForm) => {
  describe.each([
    ['plain', undefined],
    ['in StrictMode', StrictMode],
  ])('%s', (_, wrapper) => {
    beforeEach(fakeClock);

    async function setUp(options?: StateOptions<string>, initialProps: Id = 1) {
      const loader = manualLoader();
      const hook = renderHook((id: Id) => useForm(loader.load, id, options), {
        wrapper,
        initialProps,
      });
      const first = hook.result.current;
      await step();
      const show = async (id: Id) => {
        hook.rerender(id);
        await step();
      };
      const answer = (value: string) => step(() => loader.call(-1).resolve(value));
      return { ...loader, ...hook, first, show, answer };
    }

    it('loads once without suspending, then reloads behind its value', async () => {
      const { result, first, answer, calls, call } = await setUp();
      expect(first).toMatchObject(loading);
      await answer('a');
      expect(result.current).toMatchObject({ ...success('a'), updatedAt: Date.now() });
      expect([calls.length, call(0).signal.aborted]).toEqual([1, false]);
      await step(first.invalidate);
      expect(result.current).toMatchObject(success('a', true));
      await answer('b');
      expect(result.current).toMatchObject(success('b'));
      expect(result.current.invalidate).toBe(first.invalidate);
    });

    it('is idle while skipped', async () => {
      const { result, calls, show } = await setUp({}, null);
      expect(result.current).toMatchObject({ status: 'idle', value: undefined, isLoading: false });
      await step(result.current.invalidate);
      expect(calls).toHaveLength(0);
      await show(1);
      expect(result.current).toMatchObject(loading);
    });

    it('returns an error, keeps it through renders, and tries again when told', async () => {
      const { result, call, calls, show, answer } = await setUp();
      await step(() => call(0).reject(failure));
      await elapse(60_000);
      await show(1);
      expect(result.current).toMatchObject({ status: 'error', error: failure, isLoading: false });
      expect(calls).toHaveLength(1);
      await step(result.current.invalidate);
      expect(result.current.isLoading).toBe(true);
      await answer('a');
      expect(result.current).toMatchObject(success('a'));
    });

    it('gives the last value beside the error of a reload', async () => {
      const { result, call, answer } = await setUp();
      await answer('a');
      await step(result.current.invalidate);
      await step(() => call(1).reject(failure));
      expect(result.current).toMatchObject({ status: 'error', error: failure, value: 'a' });
    });

    it('keeps its object until the contents change', async () => {
      const { result, show, answer } = await setUp();
      await answer('a');
      const before = result.current;
      await show(1);
      expect(result.current).toBe(before);
    });

    it('drops the old value with the key, and ignores its late answer', async () => {
      const { result, show, answer, call } = await setUp();
      await answer('a');
      await show(2);
      expect(result.current).toMatchObject(loading);
      await show(3);
      await answer('c');
      await step(() => call(1).resolve('b'));
      expect(result.current).toMatchObject(success('c'));
      expect(call(1).signal.aborted).toBe(true);
    });

    it('aborts its load on unmount', async () => {
      const { unmount, call } = await setUp();
      await step(unmount);
      expect(call(0).signal.aborted).toBe(true);
    });

    it('is not left loading by cancel()', async () => {
      const { result, call } = await setUp();
      await step(() => cache.cancel());
      expect(result.current.isLoading).toBe(!call(-1).signal.aborted);
      expect(result.current.status).toBe(result.current.isLoading ? 'loading' : 'idle');
    });

    it('with keepPrevious shows the last value until the next lands', async () => {
      const { result, show, answer } = await setUp({ keepPrevious: true });
      await answer('a');
      await show(2);
      await show(3);
      expect(result.current).toMatchObject({ ...success('a', true), isPlaceholder: true });
      await answer('c');
      expect(result.current).toMatchObject({ ...success('c'), isPlaceholder: false });
    });

    it('with keepPrevious shows a failure, and nothing when skipped', async () => {
      const { result, show, answer, call } = await setUp({ keepPrevious: true });
      await answer('a');
      await show(2);
      await step(() => call(1).reject(failure));
      expect(result.current).toMatchObject({ status: 'error', error: failure });
      await show(null);
      expect(result.current).toMatchObject({ status: 'idle', value: undefined });
    });

    it.each([1, 2])('with keepPrevious shows nothing after clear() at key %i', async (id) => {
      const { result, show, answer } = await setUp({ keepPrevious: true });
      await answer('a');
      await show(id);
      await step(() => cache.clear());
      expect(result.current).toMatchObject(loading);
      await show(3);
      expect(result.current).toMatchObject(loading);
      await answer('c');
      expect(result.current).toMatchObject(success('c'));
    });

    it('takes select, initialValue and ttl', async () => {
      const select = (text: string) => text.toUpperCase();
      const { result, first, answer } = await setUp({ select, initialValue: 'a', ttl: 100 });
      expect(first).toMatchObject(success('A'));
      await elapse(100);
      await answer('b');
      expect(result.current).toMatchObject(success('B'));
    });

    it('loads again when it mounts after a failure', async () => {
      const failed = await setUp();
      await step(() => failed.call(0).reject(failure));
      await step(failed.unmount);
      const { result, answer } = await setUp();
      await answer('a');
      expect(result.current).toMatchObject(success('a'));
    });
  });

  it.each([
    ['success', () => versionLoader(5)],
    ['error', () => failingLoader(failure, 5)],
  ])('outside act ends in %s after one load, at ttl 0 and gcTime 0', async (status, makeLoader) => {
    const load = makeLoader();
    const Status = () => useForm(load, 1, { ttl: 0, gcTime: 0 }).status;
    const page = renderOutsideAct(
      <StrictMode>
        <Status />
      </StrictMode>,
    );
    await page.shows(status);
    await pause(150);
    expect(load).toHaveBeenCalledOnce();
  });
});

describe('useCacheState', () => {
  beforeEach(fakeClock);

  it('gives the result of a sync function, or its error, on the first render', () => {
    const parse = (text: string) => renderHook(() => useCacheState(JSON.parse, [text])).result;
    expect(parse('1').current).toMatchObject(success(1));
    expect(parse('').current).toMatchObject({ status: 'error', error: expect.any(SyntaxError) });
  });

  it('does not loop without deps, even twice in one component', async () => {
    const [quick, slow] = [versionLoader(5), versionLoader(15)];
    const { result } = renderHook(() => [
      useCacheState(() => quick()),
      useCacheState(() => slow()),
    ]);
    for (let round = 0; round < 5; round++) await elapse(10);
    expect(result.current).toMatchObject([success('v1'), success('v1')]);
    expect([quick.mock.calls.length, slow.mock.calls.length]).toEqual([1, 1]);
  });

  it('with keepPrevious takes nothing from one store to another', async () => {
    const { load } = manualLoader();
    const Item = () => String(useKeyed(load, 1, { keepPrevious: true }).value);
    const within = (store: Cache) => (
      <CacheProvider cache={store}>
        <Item />
      </CacheProvider>
    );
    const [first, second] = [createCache(), createCache()];
    first.set(['item', 1], 'private');
    const page = await mount(within(first));
    await page.update(within(second));
    expect(visibleText()).toBe('undefined');
  });

  it('shows optimistic changes', async () => {
    const { load } = counter();
    cache.set(COUNT, 5);
    const { result } = renderHook(() => useCacheState(COUNT, load));
    await step(() => add(1));
    expect(result.current).toMatchObject(success(6));
  });

  it('keeps the identity of an equal slice from an inline select', async () => {
    cache.set('pair', [1, 2]);
    const { result, rerender } = renderHook(() =>
      useCacheState('pair', vi.fn<() => number[]>(), { select: ([first]) => ({ first }) }),
    );
    const before = result.current;
    rerender();
    expect(result.current).toBe(before);
    await step(() => cache.set('pair', [1, 3]));
    expect(result.current.value).toBe(before.value);
  });
});
