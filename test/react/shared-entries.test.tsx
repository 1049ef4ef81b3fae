import { act, renderHook } from '@testing-library/react';
import { cache, cached, invalidate, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { CachedReader, Commits, KeyedReader, sharedForms } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

describe('what the function receives', () => {
  it('is the key and a signal in the keyed form', async () => {
    const load = versionLoader();
    renderHook(() => useCache('item', load), { wrapper: Boundary });
    await step();
    expect(load).toHaveBeenCalledExactlyOnceWith(
      expect.objectContaining({ key: ['item'], signal: expect.any(AbortSignal) }),
    );
  });

  it('is the arguments alone in the cached form, which may be left out', async () => {
    const load = versionLoader();
    const read = cached('item', load);
    const useAll = () => [useCache(read, [1, 'a']), useCache(read), useCache(read, [undefined])];
    const { rerender } = renderHook(useAll, { wrapper: Boundary });
    await step();
    await step();
    rerender();
    expect(load.mock.calls).toEqual([[1, 'a'], []]);
    expect([cache.get(['item', 1, 'a']), cache.get('item')]).toEqual(['v1', 'v2']);
  });
});

describe('one entry', () => {
  it('serves both forms and a fetch with one load, and reloads once for all', async () => {
    const load = versionLoader(10);
    await mount([<KeyedReader key="a" load={load} />, <CachedReader key="b" load={load} />]);
    const fetched = cache.fetch(['item', 1], load);
    await elapse(10);
    expect([visibleText(), await fetched]).toEqual(['v1v1', 'v1']);
    expect(cache.entries()[0]?.readers).toBe(2);
    await step(() => invalidate('item'));
    await elapse(10);
    expect(visibleText()).toBe('v2v2');
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('reloads through a reader that is still mounted', async () => {
    const staying = <KeyedReader key="a" load={versionLoader()} />;
    const { update } = await mount([staying]);
    await update([staying, <KeyedReader key="b" load={async () => 'gone'} />]);
    await update([staying]);
    await click('v1');
    expect(visibleText()).toBe('v2');
  });
});

describe.each(sharedForms)('the %s form', (_, Reader) => {
  it('shows a stored value without a fallback or a load', async () => {
    const load = versionLoader(10);
    cache.set(['item', 1], 'stored');
    await mount(<Reader load={load} />);
    expect(visibleText()).toBe('stored');
    expect(load).not.toHaveBeenCalled();
  });

  it('renders only for writes that change its own value', async () => {
    const onCommit = vi.fn();
    await mount(
      <Commits onCommit={onCommit}>
        <Reader load={versionLoader()} />
      </Commits>,
    );
    onCommit.mockClear();
    await step(() => cache.set(['item', 2], 'other'));
    await step(() => cache.set(['item', 1], 'v1'));
    expect(onCommit).not.toHaveBeenCalled();
    act(() => cache.set(['item', 1], 'written'));
    expect(visibleText()).toBe('written');
    expect(onCommit).toHaveBeenCalledOnce();
  });

  it('is woken by a write while suspended', async () => {
    await mount(<Reader load={manualLoader().load} />);
    await step(() => cache.set(['item', 1], 'written'));
    expect(visibleText()).toBe('written');
  });

  it('follows its new key and lets go of the old one', async () => {
    const load = versionLoader();
    const { update } = await mount(<Reader load={load} id={1} />);
    await update(<Reader load={load} id={2} />);
    await step(() => cache.set(['item', 1], 'left behind'));
    await click('v2');
    expect(visibleText()).toBe('v3');
    expect(cache.entries(['item', 1])).toMatchObject([{ readers: 0, isInvalidated: false }]);
    await update(<Reader load={load} id={1} />);
    expect(visibleText()).toBe('left behind');
  });

  it('invalidates its own key and nothing under it', async () => {
    cache.set(['item', 1, 'notes'], 'child');
    await mount(<Reader load={versionLoader()} />);
    await click('v1');
    expect(cache.entries(['item', 1, 'notes'])[0]?.isInvalidated).toBe(false);
  });

  it.each([
    ['key', ['item', 1]],
    ['predicate', (key: readonly unknown[]) => key[1] === 1],
    ['tag', { tag: 'first' }],
  ])('reloads when invalidated by %s', async (_, filter) => {
    await mount([
      <Reader key={1} id={1} load={versionLoader()} options={{ tags: ['first'] }} />,
      <Reader key={2} id={2} load={versionLoader()} />,
    ]);
    await step(() => invalidate(filter));
    expect(visibleText()).toBe('v2v1');
  });

  it('reloads with the latest function', async () => {
    const { update } = await mount(<Reader load={async () => 'first'} />);
    await update(<Reader load={async () => 'second'} />);
    await click('first');
    expect(visibleText()).toBe('second');
  });

  it.each(['remove', 'clear'] as const)('falls back and loads again after %s', async (method) => {
    const load = versionLoader(10);
    await mount(<Reader load={load} />);
    await elapse(10);
    await step(() => cache[method]('item'));
    expect(visibleText()).toBe('loading');
    await elapse(10);
    expect(visibleText()).toBe('v2');
    await step(() => cache.set(['item', 1], 'written'));
    expect(visibleText()).toBe('written');
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('loads after an invalidation that came while unmounted, whatever reloadOn says', async () => {
    const reader = <Reader load={versionLoader(10)} options={{ reloadOn: [] }} />;
    const { update } = await mount(reader);
    await elapse(10);
    await update(null);
    await step(() => invalidate('item'));
    await update(reader);
    expect(visibleText()).toBe('v1');
    await elapse(10);
    expect(visibleText()).toBe('v2');
  });

  it('never shows the old value of a sync function invalidated while unmounted', async () => {
    let runs = 0;
    const shown: string[] = [];
    const reader = (
      <Commits onCommit={() => shown.push(visibleText())}>
        <Reader load={() => ++runs} />
      </Commits>
    );
    const { update } = await mount(reader);
    await update(null);
    await step(() => invalidate('item'));
    await update(reader);
    expect(shown).toEqual(['1', '2']);
  });

  it('throws a TypeError that names a bad key part', async () => {
    silenceCaughtErrors();
    await mount(<Reader load={versionLoader()} id={{ onDone: () => {} }} />);
    expect(visibleText()).toMatch(/^failed: .*\[1\].*onDone/);
  });
});

describe('the keyed form', () => {
  it('returns nothing from invalidate for a sync function, and updates within act', () => {
    let runs = 0;
    const load = () => ++runs;
    const { result } = renderHook(() => useCache('item', load));
    act(() => expect(result.current[1]()).toBeUndefined());
    expect(result.current[0]).toBe(2);
  });

  it('notices a key object that was changed in place', async () => {
    const filter = { page: 1 };
    const load = versionLoader();
    function Subject() {
      'use no memo';
      return useCache(['item', filter], load)[0];
    }
    const { update } = await mount(<Subject />);
    filter.page = 2;
    await update(<Subject />);
    expect(visibleText()).toBe('v2');
  });

  it('serializes no key made of primitives', () => {
    const stringify = vi.spyOn(JSON, 'stringify');
    onTestFinished(() => stringify.mockRestore());
    const { result, rerender } = renderHook(() => useCache(['item', 1, true], () => 'a'));
    rerender();
    act(() => cache.set(['item', 1, true], 'b'));
    expect(stringify).not.toHaveBeenCalled();
    expect(result.current[0]).toBe('b');
  });
});

describe('events caused by a render', () => {
  it('name the read, and come after the render', async () => {
    const log: string[] = [];
    onTestFinished(cache.subscribe(({ type, cause }) => log.push(`${type} ${cause}`)));
    const load = versionLoader(10);
    renderHook(() => useCache('item', load), { wrapper: Boundary });
    expect(log).toEqual([]);
    await elapse(10);
    expect(log).toEqual(['miss read', 'load read', 'success read']);
  });

  it('count one hit for a new reader and none for its later renders', async () => {
    cache.set(['item', 1], 'stored');
    const { update } = await mount(<KeyedReader load={versionLoader()} />);
    await update(<KeyedReader load={versionLoader()} />);
    expect(cache.stats()).toMatchObject({ hits: 1, misses: 0, loads: 0 });
  });
});
