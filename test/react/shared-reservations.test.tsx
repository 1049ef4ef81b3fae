import { act, render } from '@testing-library/react';
import { cache, cached, useCache, useCachePages, useCacheState } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { manualLoader, versionLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { KeyedReader } from '../support/readers';
import { visibleText } from '../support/screen';

const never = () => new Promise(() => {});
const settle = () => act(() => pause(20));

describe('beside a boundary that stays suspended', () => {
  const page = (reader) => (
    <>
      <Boundary>
        <KeyedReader load={never} id="slow" />
      </Boundary>
      <Boundary>{reader}</Boundary>
    </>
  );

  it('a stale value still reloads on mount', async () => {
    const load = versionLoader();
    const reader = <KeyedReader load={load} options={{ ttl: 0 }} />;
    const { container, rerender } = render(page(reader));
    await settle();
    rerender(page(null));
    await settle();
    rerender(page(reader));
    await settle();
    expect(visibleText(container)).toBe('loadingv2');
  });

  it('a load still aborts when its last reader leaves', async () => {
    const { load, call } = manualLoader();
    const Status = () => useCacheState('k', load).status;
    const { rerender } = render(page(<Status />));
    await settle();
    rerender(page(null));
    await settle();
    expect(call(0).signal.aborted).toBe(true);
  });
});

describe('a prefetch', () => {
  it('that fails leaves a reader past staleFor to make its own attempt', async () => {
    const { load, call } = manualLoader();
    const options = { ttl: 0, staleFor: 0 };
    cache.set(['item', 1], 'too old');
    void cache.prefetch(['item', 1], load, options);
    const page = renderOutsideAct(
      <Boundary>
        <KeyedReader load={load} options={options} />
      </Boundary>,
    );
    await page.shows('loading');
    call(0).reject(new Error('prefetch'));
    await until(() => call(1).resolve('own'));
    await page.shows('own');
  });

  it('of the first page does not shorten a list on screen', async () => {
    function List() {
      const [pages, { loadNext }] = useCachePages('list', async ({ cursor }) => cursor, {
        first: 1,
        next: (last) => last + 1,
      });
      return <button onClick={loadNext}>{pages.join()}</button>;
    }
    const page = renderOutsideAct(
      <Boundary>
        <List />
      </Boundary>,
    );
    await page.shows('1');
    page.click();
    await page.shows('1,2');
    await cache.prefetch('list', async () => [1], { ttl: 0 });
    expect(cache.get('list')).toEqual([1, 2]);
  });
});

describe('a key that changes on every render', () => {
  let count = 0;
  const nextId = () => ++count;

  it('ends in an error under useCacheState too', async () => {
    silenceCaughtErrors();
    const load = versionLoader(1);
    function Changing() {
      'use no memo';
      return useCacheState(['k', nextId()], load).status;
    }
    const page = renderOutsideAct(
      <Boundary>
        <Changing />
      </Boundary>,
    );
    await until(() => expect(visibleText(page.container)).toContain('key[1] changes'));
    expect(load.mock.calls.length).toBeLessThan(50);
  });

  it('does not fail another cached function that shares its wrapper', async () => {
    silenceCaughtErrors();
    const wrap = (fn) => (id) => fn(id);
    const { load, call } = manualLoader();
    const getChanging = cached('changing', wrap(versionLoader(1)));
    const getSteady = cached('steady', wrap(load));
    function Changing() {
      'use no memo';
      return useCache(getChanging, [nextId()])[0];
    }
    const Steady = () => useCache(getSteady, [1])[0];
    const tree = (isSteadyShown) => (
      <>
        <Boundary>{isSteadyShown && <Steady />}</Boundary>
        <Boundary>
          <Changing />
        </Boundary>
      </>
    );
    const page = renderOutsideAct(tree(false));
    await until(() => expect(visibleText(page.container)).toContain('key[1] changes'));
    page.render(tree(true));
    await until(() => call(0).resolve('steady'));
    await until(() => expect(visibleText(page.container)).toMatch(/^steadyfailed/));
  });
});
