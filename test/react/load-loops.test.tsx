import { useSyncExternalStore } from 'react';
import { useCache, useCacheState } from 'react-keyed-cache';
import { beforeEach, describe, expect, it } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { elapseInSteps } from '../support/frames';
import { failingLoader } from '../support/loader';
import { pause, renderOutsideAct, until } from '../support/outside-act';
import { allForms } from '../support/readers';
import { mount, visibleText } from '../support/screen';

beforeEach(silenceCaughtErrors);

const error = new Error('down');

describe.each(allForms)('a failed load of the %s form', (_, Reader) => {
  it('that re-renders a parent with a toast makes one request, then shows the error', async () => {
    const send = failingLoader(error, 5);
    const toasts = { count: 0, onChange: () => {} };
    const subscribe = (onChange) => {
      toasts.onChange = onChange;
      return () => {};
    };
    function load() {
      const request = send();
      request.catch(() => {
        toasts.count++;
        toasts.onChange();
      });
      return request;
    }
    function App() {
      'use no memo';
      const count = useSyncExternalStore(subscribe, () => toasts.count);
      return (
        <main data-toasts={count}>
          <Boundary>
            <Reader load={() => load()} />
          </Boundary>
        </main>
      );
    }
    renderOutsideAct(<App />);
    await until(() =>
      expect(visibleText() === 'failed: down' || send.mock.calls.length > 9).toBe(true),
    );
    await pause(50);
    expect([visibleText(), send.mock.calls.length]).toEqual(['failed: down', 1]);
  });
});

const StateChild = ({ load, options }) => <>{useCacheState('user', load, options).status}</>;
const SuspenseChild = ({ load, options }) => <>{useCache('user', load, options)[0]}</>;

describe.each([
  ['useCacheState', StateChild, 1],
  // Mounting a suspending reader cannot be told from resetting its boundary.
  ['useCache', SuspenseChild, 2],
])('a spinner that replaces a %s reader of the same failing key', (_, Child, mostLoads) => {
  function Parent(props) {
    const { isLoading } = useCacheState('user', props.load, props.options);
    return isLoading ? 'spinner' : <Boundary>{<Child {...props} />}</Boundary>;
  }

  it('backs off', async () => {
    fakeClock();
    const load = failingLoader(error, 20);
    await mount(<Parent load={load} />);
    await elapseInSteps(3000);
    const early = load.mock.calls.length;
    expect(early).toBeLessThanOrEqual(12);
    await elapseInSteps(3000);
    expect(load.mock.calls.length - early).toBeLessThanOrEqual(3);
  });

  it('stops with reloadOn: []', async () => {
    fakeClock();
    const load = failingLoader(error, 20);
    await mount(<Parent load={load} options={{ reloadOn: [] }} />);
    await elapseInSteps(3000);
    expect(load.mock.calls.length).toBeLessThanOrEqual(mostLoads);
    expect(visibleText()).toMatch(/error|failed: down/);
  });

  it('backs off outside act', async () => {
    const load = failingLoader(error, 1);
    renderOutsideAct(<Parent load={load} />);
    await until(() => expect(load).toHaveBeenCalled());
    await pause(500);
    expect(load.mock.calls.length).toBeLessThanOrEqual(12);
  });
});
