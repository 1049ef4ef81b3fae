import { act } from '@testing-library/react';
import { cache, CacheProvider, createCache, useCache } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { allForms, KeyedReader } from '../support/readers';
import { elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);

/** Lets time pass in slices, so that React renders in between. */
async function elapseInSteps(total: number, slice: number) {
  for (let passed = 0; passed < total; passed += slice) await elapse(slice);
}

describe.each(allForms)('the %s form', (_, Reader) => {
  it('keeps what it read while a sibling stays suspended for minutes', async () => {
    const quick = versionLoader(10);
    const slow = versionLoader(2 * MINUTE);
    await mount(
      <CacheProvider cache={createCache({ ttl: 0, staleFor: 0, gcTime: 0, maxEntries: 0 })}>
        <Reader id="quick" load={quick} />
        <Reader id="slow" load={slow} />
      </CacheProvider>,
    );
    await elapseInSteps(2 * MINUTE + 5000, 2500);
    expect(visibleText()).toBe('v1v1');
    expect([quick.mock.calls.length, slow.mock.calls.length]).toEqual([1, 1]);
  });

  it.each([100, MINUTE])('shows a load of %i ms after one act runs every timer', async (delay) => {
    const load = versionLoader(delay);
    await mount(<Reader load={load} />);
    await act(() => vi.runAllTimersAsync());
    expect(visibleText()).toBe('v1');
    expect(load).toHaveBeenCalledOnce();
  });

  it('shows more readers than maxEntries with one load each', async () => {
    const load = vi.fn(async (id: unknown) => id);
    await mount(
      <CacheProvider cache={createCache({ maxEntries: 1 })}>
        {[1, 2, 3, 4].map((id) => (
          <Reader key={id} id={id} load={load} />
        ))}
      </CacheProvider>,
    );
    await elapseInSteps(100, 25);
    expect(visibleText()).toBe('1234');
    expect(load).toHaveBeenCalledTimes(4);
  });

  it('lets go within 30 s of the answer when abandoned while suspended', async () => {
    const { unmount } = await mount(<Reader load={versionLoader(1000)} options={{ gcTime: 0 }} />);
    await unmount();
    expect(cache.stats().entries).toBe(1);
    await elapse(1000 + 30_100);
    expect(cache.stats().entries).toBe(0);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('aborts a load that never answers once it is abandoned', async () => {
    const { load, call } = manualLoader();
    const { unmount } = await mount(<Reader load={load} options={{ gcTime: 0 }} />);
    await unmount();
    await elapse(30_100);
    expect(call(0).signal.aborted).toBe(true);
    expect(cache.stats().entries).toBe(0);
  });

  it('does not take a long list for a changing key', async () => {
    const ids = Array.from({ length: 60 }, (_, id) => id);
    const load = async () => '.';
    await mount(
      ids.map((id) => (
        <Boundary key={id}>
          <Reader id={id} load={load} />
        </Boundary>
      )),
    );
    expect(visibleText()).toBe('.'.repeat(60));
  });

  it('does not take a long list under one boundary for a changing key', async () => {
    const load = async () => '.';
    await mount(Array.from({ length: 60 }, (_, id) => <Reader key={id} id={id} load={load} />));
    expect(visibleText()).toBe('.'.repeat(60));
  });

  it.each([
    ['before it has mounted', 0],
    ['once mounted', 100],
  ])('does not take fast typing for a changing key %s', async (_, wait) => {
    const load = (text: unknown) => new Promise((resolve) => setTimeout(resolve, 100, text));
    const { update } = await mount(<Reader id="" load={load} />);
    await elapse(wait);
    for (let length = 1; length <= 60; length++) {
      await update(<Reader id={'a'.repeat(length)} load={load} />);
      await elapse(30);
    }
    await elapse(100);
    expect(visibleText()).toBe('a'.repeat(60));
  });
});

describe('a key that differs on each attempt', () => {
  let attempts = 0;
  const next = () => ++attempts;

  function ChangingKey({ load }: { load: () => Promise<string> }) {
    return useCache(['report', 'daily', next()], () => load())[0];
  }

  function ChangingProperty({ load }: { load: () => Promise<string> }) {
    return useCache(['report', { kind: 'daily', since: next() }], () => load())[0];
  }

  function ChangingDep({ load }: { load: () => Promise<string> }) {
    return useCache(() => load(), ['daily', next()])[0];
  }

  it.each([
    ['a part', ChangingKey, /\[2\]/],
    ['a property', ChangingProperty, /\[1\]/],
    ['a dep', ChangingDep, /\[1\]/],
  ])('ends in an error that names %s', async (_, Subject, position) => {
    silenceCaughtErrors();
    const load = versionLoader(10);
    await mount(<Subject load={load} />);
    await elapseInSteps(600, 10);
    expect(visibleText()).toMatch(/^failed/);
    expect(visibleText()).toMatch(position);
    expect(load.mock.calls.length).toBeLessThanOrEqual(65);
    await mount(<KeyedReader load={async () => ' and others still load'} />);
    await step();
    expect(visibleText()).toMatch(/others still load$/);
  });
});
