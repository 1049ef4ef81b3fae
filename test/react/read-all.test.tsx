import { renderHook } from '@testing-library/react';
import { startTransition, StrictMode } from 'react';
import { cache, cached, useCacheAll, type ReadOptions } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { click, elapse, mount, step, visibleText } from '../support/screen';

interface Props {
  load: (id: number) => Promise<string>;
  ids: number[];
  options?: ReadOptions;
}

function Items({ load, ids, options }: Props) {
  const getItem = cached('item', load, options);
  const [values, invalidate] = useCacheAll(ids.map((id) => [getItem, [id]] as const));
  return <span onClick={invalidate}>[{values.join()}]</span>;
}

const echo = () => vi.fn(async (id: number) => `i${id}`);
const readers = () => cache.entries().map((info) => info.readers);

describe.each([
  ['plain', undefined],
  ['in StrictMode', StrictMode],
])('useCacheAll, %s', (_, wrapper) => {
  beforeEach(fakeClock);

  it('starts all loads before any ends, and shows them together', async () => {
    const { load, calls, call } = manualLoader();
    await mount(<Items load={load} ids={[1, 2, 3]} />, { wrapper });
    expect(calls.map(({ args }) => args)).toEqual([[1], [2], [3]]);
    await step(() => [call(2).resolve('c'), call(0).resolve('a')]);
    expect(visibleText()).toBe('loading');
    await step(() => call(1).resolve('b'));
    expect([visibleText(), calls.length]).toEqual(['[a,b,c]', 3]);
  });

  it('loads only 3 when going from 1, 2 to 2, 3, even at ttl 0', async () => {
    const [load, options] = [echo(), { ttl: 0, gcTime: 1000 }];
    const page = await mount(<Items load={load} ids={[1, 2]} options={options} />, { wrapper });
    await elapse(10);
    await page.update(<Items load={load} ids={[2, 3]} options={options} />);
    expect(visibleText()).toBe('[i2,i3]');
    expect(load.mock.calls).toEqual([[1], [2], [3]]);
    expect(readers()).toEqual([0, 1, 1]);
    await page.unmount();
    await elapse(1000);
    expect(cache.stats().entries).toBe(0);
  });

  it('takes a list that grows, repeats, turns round and empties', async () => {
    const load = echo();
    const page = await mount(<Items load={load} ids={[]} />, { wrapper });
    for (const ids of [[1], [1, 2, 1], [2, 1], []]) {
      await page.update(<Items load={load} ids={ids} />);
      expect(visibleText()).toBe(`[${ids.map((id) => `i${id}`).join()}]`);
    }
    expect([load.mock.calls.length, readers()]).toEqual([2, [0, 0]]);
  });

  it('follows writes, invalidations, removal and expiry', async () => {
    await mount(<Items load={versionLoader()} ids={[1, 2]} options={{ ttl: 100 }} />, { wrapper });
    await step(() => cache.set(['item', 2], 'set'));
    expect(visibleText()).toBe('[v1,set]');
    await click(/set/);
    expect(visibleText()).toBe('[v3,v4]');
    await elapse(50);
    await step(() => cache.remove(['item', 1]));
    expect(visibleText()).toBe('[v5,v4]');
    await elapse(50);
    expect(visibleText()).toBe('[v5,v6]');
  });

  it('throws a failure without waiting for the rest, and a reset loads only that', async () => {
    silenceCaughtErrors();
    const { load, calls, call } = manualLoader();
    await mount(<Items load={load} ids={[1, 2]} />, { wrapper });
    await step(() => call(1).reject(new Error('down')));
    expect(visibleText()).toBe('failed: down');
    await step(() => call(0).resolve('a'));
    await click(/failed/);
    await step(() => call(2).resolve('b'));
    expect([visibleText(), calls.length]).toEqual(['[a,b]', 3]);
  });

  it('throws a failure though another load of it has begun before the render', async () => {
    silenceCaughtErrors();
    const { load, call } = manualLoader();
    await mount(<Items load={load} ids={[1, 2]} />, { wrapper });
    onTestFinished(
      cache.subscribe(({ type }) => type === 'error' && cache.prefetch(['item', 2], load)),
    );
    await step(() => call(1).reject(new Error('down')));
    expect(visibleText()).toBe('failed: down');
  });

  it('recovers from several failures with one reset', async () => {
    silenceCaughtErrors();
    const load = echo().mockRejectedValueOnce('down').mockRejectedValueOnce('down');
    await mount(<Items load={load} ids={[1, 2]} />, { wrapper });
    await click(/failed/);
    expect(visibleText()).toBe('[i1,i2]');
  });

  it('loads each once at ttl 0 and gcTime 0, however far apart they land', async () => {
    const { load, calls, call } = manualLoader();
    await mount(<Items load={load} ids={[1, 2]} options={{ ttl: 0, gcTime: 0 }} />, { wrapper });
    await step(() => call(0).resolve('a'));
    for (let round = 0; round < 20; round++) await elapse(5000);
    await step(() => call(1).resolve('b'));
    expect([visibleText(), calls.length]).toEqual(['[a,b]', 2]);
  });

  it('mixes forms, skips null, selects, and keeps its identities', async () => {
    const getItem = cached('item', echo());
    cache.set(getItem.key(1), 'a');
    cache.set('list', [1, 2]);
    const { result, rerender } = renderHook(
      () =>
        useCacheAll([
          [getItem, [1]],
          [getItem, null],
          ['list', () => [0], { select: (list: number[]) => ({ length: list.length }) }],
        ]),
      { wrapper },
    );
    const before = result.current;
    expect(before[0]).toEqual(['a', undefined, { length: 2 }]);
    rerender();
    await step(() => cache.set('list', [3, 4]));
    expect(result.current).toBe(before);
    await step(() => cache.set(getItem.key(1), 'b'));
    expect(result.current[0]).toEqual(['b', undefined, { length: 2 }]);
    expect(result.current[1]).toBe(before[1]);
  });
});

describe('useCacheAll', () => {
  it('outside act, shows a long list after one load each', async () => {
    const ids = Array.from({ length: 100 }, (_, id) => id);
    const load = vi.fn((id: number) => pause(id % 7).then(() => String(id)));
    const page = renderOutsideAct(
      <StrictMode>
        <Boundary>
          <Items load={load} ids={ids} options={{ ttl: 0, gcTime: 0 }} />
        </Boundary>
      </StrictMode>,
    );
    await page.shows(`[${ids.join()}]`);
    expect(load).toHaveBeenCalledTimes(100);
    page.unmount();
    await until(() => expect(cache.stats().entries).toBe(0));
  });

  it('outside act, keeps the old list live while a transition loads the next', async () => {
    const { load, call, calls } = manualLoader();
    const app = (ids: number[]) => (
      <Boundary>
        <Items load={load} ids={ids} />
      </Boundary>
    );
    for (const id of [1, 2]) cache.set(['item', id], `i${id}`);
    const page = renderOutsideAct(app([1, 2]));
    await page.shows('[i1,i2]');
    startTransition(() => page.render(app([2, 3])));
    await until(() => call(0));
    cache.set(['item', 1], 'one');
    cache.set(['item', 2], 'two');
    await page.shows('[one,two]');
    call(0).resolve('i3');
    await page.shows('[two,i3]');
    await until(() => expect(readers()).toEqual([0, 1, 1]));
    expect(calls).toHaveLength(1);
  });

  it('ends a key that differs on each attempt in an error', async () => {
    silenceCaughtErrors();
    const load = versionLoader(1);
    let attempts = 0;
    const nextKey = () => ['item', attempts++];
    function Restless() {
      'use no memo';
      return useCacheAll([[nextKey(), load]])[0];
    }
    const page = renderOutsideAct(
      <Boundary>
        <Restless />
      </Boundary>,
    );
    await until(() => expect(visibleText(page.container)).toMatch(/^failed/));
    expect(load.mock.calls.length).toBeLessThan(100);
  });

  it.each([[undefined], [['item']], [[[() => 1, [1]]]]])('refuses the list %j', (list) => {
    silenceCaughtErrors();
    expect(() => renderHook(() => useCacheAll(list as never))).toThrow(/list of reads|no key/);
  });
});
