import { renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import { cache, useCachePages, useLoadingCount, type Filter } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { COUNT } from '../support/counter';
import { cursors, letterServer } from '../support/letters';
import { manualLoader } from '../support/loader';
import { silenceLog } from '../support/log';
import { renderOutsideAct } from '../support/outside-act';
import { allForms, Commits } from '../support/readers';
import { mount, step, visibleText } from '../support/screen';

function Count({ filter }: { filter?: Filter }) {
  return useLoadingCount(filter);
}

describe('useLoadingCount', () => {
  beforeEach(fakeClock);

  it('counts loads as they start, land and fail', async () => {
    const { load, call } = manualLoader();
    void cache.prefetch('a', load);
    const { result } = renderHook(() => useLoadingCount(), { wrapper: StrictMode });
    expect(result.current).toBe(1);
    await step(() => cache.prefetch('b', load));
    expect(result.current).toBe(2);
    await step(() => call(0).resolve('a'));
    expect(result.current).toBe(1);
    await step(() => call(1).reject('down'));
    expect(result.current).toBe(0);
  });

  it.each([
    ['cancel', () => cache.cancel()],
    ['remove', () => cache.remove(COUNT)],
    ['set', () => cache.set(COUNT, 1)],
    ['clear', () => cache.clear()],
  ])('stops counting a load ended by %s', async (_, end) => {
    await mount(<Count />);
    await step(() => cache.prefetch(COUNT, manualLoader().load));
    expect(visibleText()).toBe('1');
    await step(end);
    expect(visibleText()).toBe('0');
  });

  it('counts a further page under the key of its list', async () => {
    const server = letterServer();
    await cache.prefetch('letters', async () => [{ rows: 'ab', next: 'c' }]);
    const { result } = renderHook(() => ({
      controls: useCachePages('letters', server.load, cursors)[1],
      count: useLoadingCount('letters'),
    }));
    await step(result.current.controls.loadNext);
    expect(result.current.count).toBe(1);
    await server.answerAll();
    expect(result.current.count).toBe(0);
  });

  it('follows its filter, and renders only when the count changes', async () => {
    const { load } = manualLoader();
    const onCommit = vi.fn();
    const counting = (filter: Filter) => (
      <Commits onCommit={onCommit}>
        <Count filter={filter} />
      </Commits>
    );
    const page = await mount(counting(['a']));
    await step(() => [1, 2].map((id) => cache.prefetch(['b', id], load, { tags: [`t${id}`] })));
    expect([visibleText(), onCommit.mock.calls.length]).toEqual(['0', 1]);
    await page.update(counting(['b']));
    expect(visibleText()).toBe('2');
    await page.update(counting({ tag: 't1' }));
    expect(visibleText()).toBe('1');
    await page.update(counting((key) => key[1] === 3));
    expect(visibleText()).toBe('0');
  });
});

it.each(allForms)(
  'outside act, counts a load begun by rendering the %s form',
  async (_, Reader) => {
    const log = silenceLog();
    const { load, call } = manualLoader();
    const app = (isOpen: boolean) => (
      <StrictMode>
        <Count /> <Boundary>{isOpen && <Reader load={load} />}</Boundary>
      </StrictMode>
    );
    const page = renderOutsideAct(app(false));
    await page.shows('0 ');
    page.render(app(true));
    await page.shows('1 loading');
    call(0).resolve('a');
    await page.shows('0 a');
    expect(log).not.toHaveBeenCalled();
  },
);
