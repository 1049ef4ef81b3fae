import { act, render, waitFor } from '@testing-library/react';
import { useEffect, useReducer } from 'react';
import { flushSync } from 'react-dom';
import { cache, useCache } from 'react-keyed-cache';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader } from '../support/readers';
import { visibleText } from '../support/screen';
import { showInSlices, Slow } from '../support/slices';

const range = (length) => Array.from({ length }, (_, index) => index);

describe.each(allForms)(
  'a list of the %s form whose loads land between time slices',
  (_, Reader) => {
    const load = async () => '.';

    it('is rendered a few times over, not once for each slice', async () => {
      const onRender = vi.fn();
      function Row({ id }) {
        'use no memo';
        onRender();
        return (
          <>
            <Slow />
            <Reader load={load} id={id} />
          </>
        );
      }
      const rows = range(200).map((id) => <Row key={id} id={id} />);
      await showInSlices(<Boundary>{rows}</Boundary>, '.'.repeat(200));
      expect(onRender.mock.calls.length / 200).toBeLessThan(12);
    });

    const slowRows = (length, milliseconds, loadRow) =>
      range(length).map((id) => (
        <div key={id}>
          <Boundary>
            <Reader load={loadRow} id={id} />
          </Boundary>
          {range(milliseconds).map((index) => (
            <Slow key={index} />
          ))}
        </div>
      ));

    it.each([
      { rows: 200, milliseconds: 1 },
      { rows: 60, milliseconds: 15 },
    ])('is not taken for a changing key: $rows rows of $milliseconds ms', async (list) => {
      const rows = slowRows(list.rows, list.milliseconds, load);
      expect(await showInSlices(rows, '.'.repeat(list.rows))).toEqual([]);
    });

    it('is not taken for a changing key while other reads crowd the page', async () => {
      const Waiting = ({ id }) => useCache(['waiting', id], () => new Promise<never>(() => {}))[0];
      renderOutsideAct(
        range(40).map((id) => (
          <Boundary key={id}>
            <Waiting id={id} />
          </Boundary>
        )),
      );
      const rows = slowRows(120, 7, () => new Promise((resolve) => setTimeout(resolve, 1, '.')));
      expect(await showInSlices(rows, '.'.repeat(120))).toEqual([]);
    });
  },
);

describe('a long list', () => {
  const list = (load) =>
    range(100).map((id) => (
      <Boundary key={id}>
        <KeyedReader load={load} id={id} />
      </Boundary>
    ));

  it('is rendered a few times over even if each pass takes half a second', async () => {
    const onRender = vi.fn();
    function Row({ id }) {
      'use no memo';
      onRender();
      return [
        <KeyedReader key="reader" load={async () => '.'} id={id} />,
        id >= 40 && range(3).map((index) => <Slow key={index} />),
      ];
    }
    const rows = range(200).map((id) => <Row key={id} id={id} />);
    await showInSlices(<Boundary>{rows}</Boundary>, '.'.repeat(200));
    expect(onRender.mock.calls.length / 200).toBeLessThan(12);
  });

  it('shows a row that has loaded while the others wait', async () => {
    const { load, call } = manualLoader();
    const page = renderOutsideAct(list(load));
    await page.shows('loading'.repeat(100));
    call(0).resolve('first');
    await page.shows(`first${'loading'.repeat(99)}`);
  });

  it('loads again after a clear that comes just as its values land', async () => {
    const { load, calls } = manualLoader();
    const page = renderOutsideAct(list(load));
    await page.shows('loading'.repeat(100));
    for (const id of range(100)) cache.set(['item', id], 'old');
    cache.clear();
    await until(() => expect(calls).toHaveLength(200));
    for (const { resolve } of calls) resolve('.');
    await page.shows('.'.repeat(100));
  });

  it.each([
    ['mounting readers', () => '', true],
    ['suspending', () => new Promise(() => {}), false],
  ])('shows its rows while another root never stops %s', async (_, loadOther, isTimeless) => {
    // Where the other root commits, the rows must not need to wait for a limit of time.
    if (isTimeless) vi.spyOn(Date, 'now').mockReturnValue(Date.now());
    const { load, calls } = manualLoader();
    const page = renderOutsideAct(list(load));
    await page.shows('loading'.repeat(100));
    // React's own retries would show the rows too.
    await pause(1000);
    const other = renderOutsideAct(null);
    // A read comes just before each timer that is set from here on.
    let count = 0;
    let isOver = false;
    const { setTimeout } = globalThis;
    vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback, delay) =>
      setTimeout(() => {
        // React's own timers can outlast the test, and its roots.
        if (isOver) return callback();
        flushSync(() =>
          other.render(
            <Boundary key={count++}>
              <KeyedReader id="other" load={loadOther} />
            </Boundary>,
          ),
        );
        queueMicrotask(callback);
      }, delay),
    );
    onTestFinished(() => {
      isOver = true;
      vi.restoreAllMocks();
    });
    for (const { resolve } of calls) resolve('.');
    await page.shows('.'.repeat(100));
  });

  it('shows rows that landed during one waitFor when the test renders before the next', async () => {
    silenceLog();
    const { load } = manualLoader();
    const { container } = await act(async () => render(list(load)));
    const flags = globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean };
    // As Testing Library does for the length of a `waitFor`.
    flags.IS_REACT_ACT_ENVIRONMENT = false;
    for (const id of range(100)) cache.set(['item', id], '.');
    flags.IS_REACT_ACT_ENVIRONMENT = true;
    render(<KeyedReader id="other" load={() => ''} />);
    await pause(20);
    await waitFor(() => expect(visibleText(container)).toBe('.'.repeat(100)));
  });

  it.each([30, 90])(
    'shows an error behind a waiting row, after %i others have landed',
    async (landed) => {
      silenceCaughtErrors();
      const { load, calls, call } = manualLoader();
      const rows = range(100).map((id) => <KeyedReader key={id} load={load} id={id} />);
      const page = renderOutsideAct(<Boundary>{rows}</Boundary>);
      while (calls.length < 100) await pause(1);
      for (const id of range(landed)) {
        call(99 - id).resolve('.');
        await pause(4);
      }
      call(3).reject(new Error('down'));
      await page.shows('failed: down');
    },
  );

  it('needs no timer inside act', async () => {
    fakeClock();
    const { container } = await act(async () => render(list(async () => '.')));
    expect(visibleText(container)).toBe('.'.repeat(100));
  });
});

describe('a key that changes on every render', () => {
  let count = 0;
  const nextId = () => ++count;

  function Changing({ load }) {
    'use no memo';
    return useCache(['k', nextId()], load)[0];
  }

  it('ends in an error under a parent that keeps rendering', async () => {
    silenceCaughtErrors();
    const load = versionLoader(1);
    function Ticking() {
      'use no memo';
      const [, tick] = useReducer((ticks) => ticks + 1, 0);
      useEffect(() => {
        const timer = setInterval(tick, 50);
        return () => clearInterval(timer);
      }, []);
      return (
        <Boundary>
          <Changing load={load} />
        </Boundary>
      );
    }
    const page = renderOutsideAct(<Ticking />);
    await until(() => expect(visibleText(page.container)).toContain('key[1] changes'));
    expect(load.mock.calls.length).toBeLessThan(400);
  });
});
