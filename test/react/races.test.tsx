import { StrictMode } from 'react';
import { cache, useCache } from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { advance, DAY, fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader } from '../support/readers';

const untilReaders = (count: number) =>
  until(() => expect(cache.entries()[0]?.readers).toBe(count));

describe.each(allForms)('outside act, the %s form', (_, Reader) => {
  it('shows a value loaded after an invalidation that came during the first load', async () => {
    const { load, call, calls } = manualLoader();
    const page = renderOutsideAct(
      <Boundary>
        <Reader load={load} />
      </Boundary>,
    );
    await page.shows('loading');
    void cache.invalidate();
    call(0).resolve('before');
    await until(() => call(1).resolve('after'));
    await page.shows('after');
    expect(calls).toHaveLength(2);
  });

  it('does not lose an invalidation between the answer and the reveal', async () => {
    const { load, call } = manualLoader();
    const page = renderOutsideAct(
      <Boundary>
        <Reader load={load} />
      </Boundary>,
    );
    await page.shows('loading');
    call(0).resolve('before');
    await pause(20);
    void cache.invalidate();
    await until(() => call(1).resolve('after'));
    await page.shows('after');
  });

  it('loads once in StrictMode for an answer of undefined', async () => {
    const load = vi.fn(() => pause(10));
    const page = renderOutsideAct(
      <StrictMode>
        <Boundary>
          <Reader load={load} options={{ ttl: 0, gcTime: 0 }} />
        </Boundary>
      </StrictMode>,
    );
    await page.shows('undefined');
    await pause(50);
    expect(load).toHaveBeenCalledOnce();
  });

  it('frees the entry when the page is left while suspended', async () => {
    fakeClock();
    const { load, call, calls } = manualLoader();
    const page = renderOutsideAct(
      <Boundary>
        <Reader load={load} options={{ gcTime: 1000 }} />
      </Boundary>,
    );
    await page.shows('loading');
    page.render('another page');
    await page.shows('another page');
    call(0).resolve('unread');
    await advance(32_000);
    expect(cache.stats().entries).toBe(0);
    expect(calls).toHaveLength(1);
  });
});

describe('outside act', () => {
  it('an invalidation while unmounted is not lost', async () => {
    const load = versionLoader(10);
    const reader = (
      <Boundary>
        <KeyedReader load={load} />
      </Boundary>
    );
    const page = renderOutsideAct(reader);
    await untilReaders(1);
    page.render(null);
    await untilReaders(0);
    await cache.invalidate('item');
    expect(load).toHaveBeenCalledOnce();
    page.render(reader);
    await page.shows('v2');
  });

  it('a 10 ms and a 3 s read in one component load once each with ttl and gcTime of 0', async () => {
    const loaders = [10, 3000, 10, 3000].map((delay) => versionLoader(delay));
    const options = { ttl: 0, gcTime: 0 };
    function Keyed() {
      const [quick] = useCache('quick', () => loaders[0]!(), options);
      const [slow] = useCache('slow', () => loaders[1]!(), options);
      return quick + slow;
    }
    function Private() {
      const [quick] = useCache(() => loaders[2]!(), [], options);
      const [slow] = useCache(() => loaders[3]!(), [], options);
      return quick + slow;
    }
    const page = renderOutsideAct([
      <Boundary key="keyed">
        <Keyed />
      </Boundary>,
      <Boundary key="private">
        <Private />
      </Boundary>,
    ]);
    await page.shows('v1v1v1v1');
    await pause(100);
    expect(loaders.map((load) => load.mock.calls.length)).toEqual([1, 1, 1, 1]);
  });

  it('a hook that unmounts leaves the load to a fetch that awaits it', async () => {
    const { load, call, calls } = manualLoader();
    cache.set(['item', 1], 'old');
    const page = renderOutsideAct(<KeyedReader load={load} options={{ gcTime: 0 }} />);
    await untilReaders(1);
    void cache.invalidate('item');
    await until(() => call(0));
    const fetched = cache.fetch(['item', 1], load);
    page.unmount();
    await pause(20);
    expect(call(0).signal.aborted).toBe(false);
    call(0).resolve('new');
    expect(await fetched).toBe('new');
    expect(calls).toHaveLength(1);
  });

  it('a gcTime of 30 days keeps the entry', async () => {
    const page = renderOutsideAct(<KeyedReader load={() => 'a'} options={{ gcTime: 30 * DAY }} />);
    await untilReaders(1);
    page.unmount();
    await pause(50);
    expect(cache.get(['item', 1])).toBe('a');
  });

  it('keys that hold BigInts, Sets and Dates that differ each get their own value', async () => {
    const ids = () => [1n, 2n, new Set([1]), new Set([2]), new Date(1), new Date(2)];
    const load = vi.fn(async (index: number) => index);
    const list = () =>
      ids().map((id, index) => (
        <Boundary key={index}>
          <KeyedReader id={id} load={() => load(index)} />
        </Boundary>
      ));
    const page = renderOutsideAct(list());
    await page.shows('012345');
    page.render([...list(), ' again']);
    await page.shows('012345 again');
    expect(load).toHaveBeenCalledTimes(6);
  });
});
