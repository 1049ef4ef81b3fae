import { memo } from 'react';
import {
  cache,
  invalidate,
  useCacheAllState,
  useCachePagesState,
  useCacheState,
} from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { failingLoader, manualLoader } from '../support/loader';
import { probe } from '../support/probe';
import { Commits } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

let load;
const failure = new Error('down');

function useOne() {
  return useCacheState('item', () => load());
}
function useOneOfMany() {
  return useCacheAllState([['item', () => load()]])[0];
}
function usePaged() {
  return useCachePagesState('item', () => load(), { first: 0, next: () => null });
}

beforeEach(fakeClock);

describe.each([
  ['useCacheState', useOne],
  ['useCacheAllState', useOneOfMany],
  ['useCachePagesState', usePaged],
])('%s re-renders for the fields that were read', (_, useItem) => {
  /** Shows a page whose value has loaded as `a`, and whose reload is in flight. */
  async function reloading(page) {
    const loader = manualLoader();
    load = loader.load;
    const onCommit = vi.fn();
    await mount(<Commits onCommit={onCommit}>{page}</Commits>);
    await step(() => loader.call(0).resolve('a'));
    onCommit.mockClear();
    await elapse(10);
    await step(invalidate);
    return { onCommit, answer: (value) => step(() => loader.call(-1).resolve(value)) };
  }

  it('so a reload that changes nothing renders nothing', async () => {
    function Page() {
      const { status, value, error } = useItem();
      return <p>{`${status} ${value} ${error}`}</p>;
    }
    const { onCommit, answer } = await reloading(<Page />);
    await answer('a');
    expect(onCommit).not.toHaveBeenCalled();

    await step(invalidate);
    await answer('b');
    expect([visibleText(), onCommit.mock.calls.length]).toEqual(['success b undefined', 1]);
  });

  it('which through a spread is all of them', async () => {
    function Row({ value, isLoading }) {
      return <p>{`${value} ${isLoading}`}</p>;
    }
    function Page() {
      return <Row {...useItem()} />;
    }
    const { answer } = await reloading(<Page />);
    expect(visibleText()).toBe('a true');
    await answer('a');
    expect(visibleText()).toBe('a false');
  });

  it('by a memoized child too', async () => {
    const Spinner = memo(function Spinner({ state }) {
      return <i>{state.isLoading ? '…' : '.'}</i>;
    });
    function Page() {
      const state = useItem();
      return (
        <p>
          {String(state.value)}
          <Spinner state={state} />
        </p>
      );
    }
    const { answer } = await reloading(<Page />);
    expect(visibleText()).toBe('a…');
    await answer('a');
    expect(visibleText()).toBe('a.');
  });

  it('and a field that an event handler reads first is up to date', async () => {
    const seen = [];
    function Page() {
      const state = useItem();
      return <p onClick={() => seen.push(state.isLoading)}>{String(state.value)}</p>;
    }
    const { answer } = await reloading(<Page />);
    await click('a');
    await answer('a');
    await click('a');
    expect(seen).toEqual([true, false]);
  });

  it('and a field that a later render reads first is up to date, and followed', async () => {
    function Page() {
      const state = useItem();
      const { value: isOpen } = useCacheState('isOpen', () => false);
      return <p>{isOpen ? `loading: ${state.isLoading}` : String(state.value)}</p>;
    }
    const { answer } = await reloading(<Page />);
    await step(() => cache.set('isOpen', true));
    expect(visibleText()).toBe('loading: true');
    await answer('a');
    expect(visibleText()).toBe('loading: false');
  });

  it('and loads again after a removal, whatever was read', async () => {
    function Page() {
      return <p>{String(useItem().error)}</p>;
    }
    const { answer } = await reloading(<Page />);
    await step(() => cache.remove('item'));
    await answer('b');
    expect(String(cache.get('item'))).toBe('b');
  });
});

describe('useCacheState', () => {
  it('counts failed attempts, and starts again with the next load', async () => {
    load = failingLoader(failure);
    const hook = await probe(() => {
      const state = useCacheState('item', load, { retry: 2, retryDelay: 100 });
      return `${state.status} ${state.failedAttempts}`;
    });
    for (const wait of [100, 100, 5000]) await elapse(wait);
    expect([...new Set(hook.renders)]).toEqual(['loading 0', 'loading 1', 'loading 2', 'error 3']);

    load.mockResolvedValue('a');
    await step(invalidate);
    expect(hook.last).toBe('success 0');
  });

  it('with keepPrevious gives a failure beside the previous value', async () => {
    const { load, call } = manualLoader();
    const hook = await probe((id) => useCacheState(['item', id], load, { keepPrevious: true }));
    await step(() => call(0).resolve('one'));
    await hook.setId(2);
    await step(() => call(1).reject(failure));
    expect(hook.last).toMatchObject({ status: 'error', error: failure, value: 'one' });

    await hook.setId(3);
    expect(hook.last).toMatchObject({ status: 'success', error: undefined, value: 'one' });
    await step(() => call(2).resolve('three'));
    expect(hook.last.value).toBe('three');
  });
});
