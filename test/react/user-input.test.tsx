import { fireEvent, render } from '@testing-library/react';
import { lazy, useEffect, useReducer } from 'react';
import { flushSync } from 'react-dom';
import { cache, cached, useCache } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';
import { allForms } from '../support/readers';
import { elapse, visibleText } from '../support/screen';
import { showInSlices, Slow } from '../support/slices';

const options = { ttl: 0, staleFor: 0, reloadOn: [] };

const hooks = [
  ['private', (load) => useCache(() => load(), [])[0]],
  ['keyed', (load) => useCache('k', load, options)[0]],
  ['cached', (load) => useCache(cached('k', load), [], options)[0]],
] as const;

/** Has a component refuse three values, and clicks its boundary's retry after each of the waits. */
async function expectRetriesToLoad(useValue, waits, onRetry?) {
  fakeClock();
  silenceCaughtErrors();
  const load = versionLoader(10);
  function Picky() {
    'use no memo';
    const value = useValue(load);
    if (value !== 'v4') throw new Error(value);
    return value;
  }
  const { getByRole } = render(
    <div onClick={onRetry}>
      <Boundary>
        <Picky />
      </Boundary>
    </div>,
  );
  for (const [version, wait] of waits.entries()) {
    await elapse(10);
    await elapse(wait);
    expect(visibleText()).toBe(`failed: v${version + 1}`);
    fireEvent.click(getByRole('button'));
  }
  await elapse(10);
  expect(visibleText()).toBe('v4');
}

describe.each(hooks)('user input, in the %s form', (_, useValue) => {
  /** Has an input restart the render of each value that lands, before React can commit it. */
  function interruptedPage(type, load) {
    const seen = new Set();
    function Panel({ interrupt }) {
      'use no memo';
      const value = useValue(load);
      if (!seen.has(value)) setTimeout(interrupt);
      seen.add(value);
      return [value, Array.from({ length: 30 }, (_, index) => <Slow key={index} />)];
    }
    function Page() {
      'use no memo';
      const [, update] = useReducer((count) => count + 1, 0);
      function interrupt() {
        window.dispatchEvent(new Event(type));
        flushSync(update);
      }
      return (
        <Boundary>
          <Panel interrupt={interrupt} />
        </Boundary>
      );
    }
    return <Page />;
  }

  it.each(['keydown', 'input', 'pointerdown', 'click'])(
    'a %s costs a render no load',
    async (type) => {
      const load = versionLoader(20);
      await showInSlices(interruptedPage(type, load), 'v1');
      expect(load).toHaveBeenCalledOnce();
    },
  );

  it('typing that restarts a render does not keep its error from the boundary', async () => {
    silenceCaughtErrors();
    const load = failingLoader(new Error('down'), 20);
    const Panel = () => useValue(load);
    function Page() {
      'use no memo';
      const [, update] = useReducer((count) => count + 1, 0);
      function type() {
        window.dispatchEvent(new Event('keydown'));
        flushSync(update);
      }
      // A key comes right after each failure, before React has tried again.
      useEffect(() => cache.subscribe((event) => event.type === 'error' && setTimeout(type)), []);
      return (
        <Boundary>
          {Array.from({ length: 30 }, (_, index) => (
            <Slow key={index} />
          ))}
          <Panel />
        </Boundary>
      );
    }
    await showInSlices(<Page />, 'failed: down');
    expect(load).toHaveBeenCalledOnce();
  });

  it('a key that resets the boundary loads again at once', async () => {
    fakeClock();
    silenceCaughtErrors();
    const load = failingLoader(new Error('down'), 10);
    const Panel = () => useValue(load);
    const { rerender } = render(
      <Boundary key="first">
        <Panel />
      </Boundary>,
    );
    await elapse(10);
    expect(visibleText()).toBe('failed: down');
    fireEvent.keyDown(window);
    rerender(
      <Boundary key="second">
        <Panel />
      </Boundary>,
    );
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('each retry loads again when the component itself refuses the value', () =>
    expectRetriesToLoad(useValue, [1500, 2500, 4500]));
});

it('quick retries each load again if they remove a value that the component refused', () =>
  expectRetriesToLoad(
    function useValue(load) {
      return useCache('k', load)[0];
    },
    [0, 0, 0],
    () => cache.remove('k'),
  ));

describe.each(allForms)('a reader of the %s form', (_, Reader) => {
  const Endless = lazy(() => new Promise(() => {}));

  it('loads ever more rarely while clicks restart a render that waits for code', async () => {
    fakeClock();
    const load = versionLoader(10);
    const page = () => (
      <Boundary>
        <Reader load={load} options={options} />
        <Endless />
      </Boundary>
    );
    const { container, rerender } = render(page());
    for (let clicks = 0; clicks < 100; clicks++) {
      await elapse(100);
      fireEvent.click(container);
      rerender(page());
    }
    expect(load.mock.calls.length).toBeLessThan(10);
  });

  it('and its siblings all load again when the user comes back to them', async () => {
    fakeClock();
    const load = versionLoader(10);
    const page = [1, 2, 3].map((id) => (
      <Boundary key={id}>
        <Reader id={id} load={load} options={options} />
      </Boundary>
    ));
    const { rerender } = render(page);
    rerender(<p />);
    await elapse(10);
    await elapse(1500);
    rerender(page);
    await elapse(10);
    expect(visibleText()).toBe('v4v5v6');
  });

  it('loads again each time the user comes back to a page left while suspended', async () => {
    fakeClock();
    const load = versionLoader(10);
    const page = (
      <Boundary>
        <Reader load={load} options={options} />
      </Boundary>
    );
    const { rerender } = render(<p />);
    for (const expected of ['v2', 'v4']) {
      rerender(page);
      rerender(<p />);
      await elapse(10);
      await elapse(1500);
      rerender(page);
      expect(visibleText()).toBe('loading');
      await elapse(10);
      expect(visibleText()).toBe(expected);
      rerender(<p />);
      await elapse(1);
    }
  });
});
