import { render, renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import { cache, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { allForms, Commits } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe.each(allForms)('the %s form', (_, Reader) => {
  it('suspends, then shows the awaited value, with no warning under a plain render()', async () => {
    const warn = vi.spyOn(console, 'error');
    const { load, call, calls } = manualLoader();
    render(<Reader load={load} />, { wrapper: Boundary });
    expect(visibleText()).toBe('loading');
    await step(() => call(0).resolve('a'));
    expect(visibleText()).toBe('a');
    expect(calls).toHaveLength(1);
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  it('makes one request and aborts none in StrictMode', async () => {
    const { load, call, calls } = manualLoader();
    await mount(<Reader load={load} options={{ ttl: 0, gcTime: 0 }} />, { wrapper: StrictMode });
    await step(() => call(0).resolve('a'));
    await elapse(1000);
    expect(calls).toHaveLength(1);
    await click('a');
    await step(() => call(1).resolve('b'));
    expect(visibleText()).toBe('b');
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([false, false]);
  });

  it('needs nothing memoized', async () => {
    const load = versionLoader();
    const reader = () => <Reader load={() => load()} options={{ ttl: 1000, tags: ['t'] }} />;
    const { update } = await mount(reader());
    await elapse(600);
    await update(reader());
    expect(load).toHaveBeenCalledTimes(1);
    await elapse(600);
    expect(visibleText()).toBe('v2');
  });

  it('accepts a load that resolves to undefined', async () => {
    const load = vi.fn(async () => undefined);
    const { update } = await mount(<Reader load={load} />);
    await update(<Reader load={load} />);
    expect(visibleText()).toBe('undefined');
    expect(load).toHaveBeenCalledOnce();
  });

  it('skips the read for null, and starts and stops with it', async () => {
    const load = versionLoader();
    const { update } = await mount(<Reader load={load} id={null} />);
    await click('undefined');
    expect(load).not.toHaveBeenCalled();
    expect(cache.stats().entries).toBe(0);
    await update(<Reader load={load} id={1} />);
    expect(visibleText()).toBe('v1');
    await update(<Reader load={load} id={null} />);
    await step(() => cache.invalidate());
    expect(visibleText()).toBe('undefined');
    expect(load).toHaveBeenCalledOnce();
  });

  it('suspends for a new id, and ignores the answer for one it has left', async () => {
    const { load, call, calls } = manualLoader();
    const { update } = await mount(<Reader load={load} id={1} />);
    await step(() => call(0).resolve('one'));
    await update(<Reader load={load} id={2} />);
    expect(visibleText()).toBe('loading');
    await update(<Reader load={load} id={3} />);
    await step(() => call(2).resolve('three'));
    await step(() => call(1).resolve('two'));
    expect(visibleText()).toBe('three');
    expect(calls.map(({ args }) => args)).toEqual([[1], [2], [3]]);
  });

  it('keeps the old value on screen during a reload', async () => {
    const { load, call } = manualLoader();
    await mount(<Reader load={load} />);
    await step(() => call(0).resolve('a'));
    await click('a');
    expect(visibleText()).toBe('a');
    await step(() => call(1).resolve('b'));
    expect(visibleText()).toBe('b');
    expect(call(1).args).toEqual([1]);
  });

  it('does not render for a reload that changes nothing', async () => {
    const onCommit = vi.fn();
    const load = vi.fn(async () => ['same']);
    await mount(
      <Commits onCommit={onCommit}>
        <Reader load={load} />
      </Commits>,
    );
    onCommit.mockClear();
    await step(() => cache.invalidate());
    expect(load).toHaveBeenCalledTimes(2);
    expect(onCommit).not.toHaveBeenCalled();
  });

  it('shows a reloaded value that is not plain data', async () => {
    const load = vi.fn().mockResolvedValueOnce(new Date(0)).mockResolvedValue(new Date(5000));
    await mount(<Reader load={load} />);
    await step(() => cache.invalidate());
    expect(visibleText()).toBe(String(new Date(5000)));
  });

  it('aborts a reload when it unmounts', async () => {
    const { load, call } = manualLoader();
    const { unmount } = await mount(<Reader load={load} />);
    await step(() => call(0).resolve('a'));
    await click('a');
    await unmount();
    expect(call(1).signal.aborted).toBe(true);
    expect(cache.stats().errors).toBe(0);
  });

  it.each(['cancel', 'clear', 'invalidate'] as const)(
    'starts over on %s while suspended',
    async (method) => {
      const { load, call } = manualLoader();
      await mount(<Reader load={load} />);
      await step(() => cache[method]());
      expect(call(0).signal.aborted).toBe(true);
      await step(() => call(0).resolve('old'));
      expect(visibleText()).toBe('loading');
      await step(() => call(1).resolve('new'));
      expect(visibleText()).toBe('new');
    },
  );

  it('keeps its value when a reload is cancelled', async () => {
    const { load, call, calls } = manualLoader();
    await mount(<Reader load={load} />);
    await step(() => call(0).resolve('a'));
    await click('a');
    await step(() => cache.cancel());
    await step(() => call(1).resolve('late'));
    expect(visibleText()).toBe('a');
    expect(calls).toHaveLength(2);
  });

  it('never suspends for a sync function, nor renders its old value after an invalidation', async () => {
    let runs = 0;
    const shown: string[] = [];
    await mount(
      <Commits onCommit={() => shown.push(visibleText())}>
        <Reader load={() => ++runs} />
      </Commits>,
    );
    await click('1');
    expect(shown).toEqual(['1', '2']);
  });
});

describe.each([
  ['private', useCacheWithDeps],
  ['keyed', useCacheWithKey],
])('what the %s form gives', (_, useRead) => {
  it('is the same thrown promise for as long as the load is pending', async () => {
    const { load, call } = manualLoader();
    const thrown = new Set();
    let attempts = 0;
    function Subject() {
      'use no memo';
      try {
        return String(useRead(load)[0]);
      } catch (promise) {
        attempts++;
        thrown.add(promise);
        throw promise;
      }
    }
    const { update } = await mount(<Subject />);
    await update(<Subject />);
    await step(() => call(0).resolve('a'));
    expect(attempts).toBeGreaterThan(1);
    expect([...thrown]).toEqual([expect.any(Promise)]);
  });

  it('is an invalidate that keeps its identity and resolves once the reload has landed', async () => {
    const load = versionLoader(10);
    const { result, rerender } = renderHook(() => useRead(load), { wrapper: Boundary });
    await elapse(10);
    const [, invalidate] = result.current;
    const settled = vi.fn();
    rerender();
    await step(() => Promise.resolve(invalidate()).then(settled));
    expect(settled).not.toHaveBeenCalled();
    await elapse(10);
    expect(settled).toHaveBeenCalledExactlyOnceWith(undefined);
    expect(result.current).toEqual(['v2', invalidate]);
  });
});

function useCacheWithDeps(load: () => unknown) {
  return useCache(() => load(), [1]);
}

function useCacheWithKey(load: () => unknown) {
  return useCache(['item', { id: 1 }], () => load());
}
