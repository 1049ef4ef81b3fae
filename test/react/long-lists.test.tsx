import { act, render } from '@testing-library/react';
import { startTransition, useEffect, useReducer } from 'react';
import { cache, useCache } from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { renderOutsideAct, until } from '../support/outside-act';
import { allForms, KeyedReader } from '../support/readers';
import { visibleText } from '../support/screen';

const range = (length) => Array.from({ length }, (_, index) => index);

/** Takes a millisecond, so that React slices a render of several. */
function Slow() {
  for (const end = performance.now() + 1; performance.now() < end;);
  return null;
}

/** Renders in a transition, and returns the errors that React met and recovered from. */
async function showInSlices(element, text) {
  const recovered = [];
  const page = renderOutsideAct('start', { onRecoverableError: (error) => recovered.push(error) });
  await page.shows('start');
  startTransition(() => page.render(element));
  await page.shows(text);
  return recovered;
}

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

    it.each([
      { rows: 200, milliseconds: 1 },
      { rows: 60, milliseconds: 15 },
    ])('is not taken for a changing key: $rows rows of $milliseconds ms', async (list) => {
      // A stall of the machine must not count as the list having ended.
      vi.useFakeTimers({ toFake: ['Date'] });
      const rows = range(list.rows).map((id) => (
        <div key={id}>
          <Boundary>
            <Reader load={load} id={id} />
          </Boundary>
          {range(list.milliseconds).map((index) => (
            <Slow key={index} />
          ))}
        </div>
      ));
      expect(await showInSlices(rows, '.'.repeat(list.rows))).toEqual([]);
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
