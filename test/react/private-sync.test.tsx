import { act, fireEvent, render, renderHook, screen } from '@testing-library/react';
import { cache, cached, useCache } from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { PrivateReader } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

function counter() {
  let runs = 0;
  return vi.fn((..._args: unknown[]) => ++runs);
}

function renderWithDeps(run: (...args: unknown[]) => unknown, deps?: unknown[]) {
  function useSubject(props: { deps?: unknown[] }) {
    return useCache((...args: unknown[]) => run(...args), props.deps);
  }
  return renderHook(useSubject, { initialProps: { deps } });
}

describe('deps', () => {
  it('are the arguments, with nothing appended', () => {
    const log = vi.fn();
    renderHook(() => useCache(log, ['hello']));
    renderHook(() => useCache(log, []));
    renderHook(() => useCache(log));
    expect(log.mock.calls).toStrictEqual([['hello'], [], []]);
  });

  it('may be fewer or more than the parameters', () => {
    const sum = (a = 0, b = 0) => a + b;
    expect(renderHook(() => useCache(sum, [1])).result.current[0]).toBe(1);
    expect(renderHook(() => useCache(sum, [1, 2, 4])).result.current[0]).toBe(3);
  });

  it('may hold what a key may not', () => {
    const deps = [() => 1, Symbol('s'), new WeakMap()];
    const run = counter();
    renderWithDeps(run, deps);
    expect(run).toHaveBeenCalledExactlyOnceWith(...deps);
  });

  const object = {};
  it.each<[string, unknown[], unknown[], number]>([
    ['equal primitives', [1, 'a'], [1, 'a'], 1],
    ['NaN', [NaN], [NaN], 1],
    ['the same object', [object], [object], 1],
    ['an empty list', [], [], 1],
    ['a changed dep', [1, 'a'], [1, 'b'], 2],
    ['0 and -0', [0], [-0], 2],
    ['objects that only look alike', [{}], [{}], 2],
    ['a longer list', [1], [1, undefined], 2],
    ['a shorter list', [1, 2], [1], 2],
  ])('compare by Object.is: %s', (_, first, second, runs) => {
    const warn = vi.spyOn(console, 'error');
    const run = counter();
    const { result, rerender } = renderWithDeps(run, first);
    rerender({ deps: second });
    expect(result.current[0]).toBe(runs);
    expect(run).toHaveBeenCalledTimes(runs);
    expect(run).toHaveBeenLastCalledWith(...second);
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  it('remember only the last list', () => {
    const { result, rerender } = renderWithDeps(counter(), [1]);
    rerender({ deps: [2] });
    rerender({ deps: [1] });
    expect(result.current[0]).toBe(3);
  });

  it('run the function on every render when left out', () => {
    const run = counter();
    const { result, rerender } = renderHook(() => useCache(run));
    rerender();
    rerender();
    expect(result.current[0]).toBe(3);
  });

  it.each([[5], ['id'], [{ id: 5 }]])(
    'that are not an array (%j) get a TypeError with the fix',
    (deps) => {
      silenceCaughtErrors();
      const run = counter();
      expect(() => renderWithDeps(run, deps as never)).toThrow(TypeError);
      expect(() => renderWithDeps(run, deps as never)).toThrow(/\[.*\]/);
      expect(run).not.toHaveBeenCalled();
    },
  );
});

describe('invalidate', () => {
  it.each([[[]], [[1]], [undefined]])('runs the function again at once (deps %j)', (deps) => {
    const { result } = renderWithDeps(counter(), deps);
    for (const expected of [2, 3]) {
      act(() => expect(result.current[1]()).toBeUndefined());
      expect(result.current[0]).toBe(expected);
    }
  });

  it('uses the latest function, which by itself runs nothing', () => {
    const { rerender } = render(<PrivateReader load={() => 'first'} />);
    rerender(<PrivateReader load={() => 'second'} />);
    expect(visibleText()).toBe('first');
    fireEvent.click(screen.getByText('first'));
    expect(visibleText()).toBe('second');
  });

  it('keeps its identity while the deps do', () => {
    const { result, rerender } = renderWithDeps(counter(), [1]);
    const [, invalidate] = result.current;
    rerender({ deps: [1] });
    act(() => void invalidate());
    expect(result.current).toEqual([2, invalidate]);
  });

  it('runs the function once when the deps change along with it', () => {
    const run = counter();
    const { result, rerender } = renderWithDeps(run, [1]);
    act(() => {
      void result.current[1]();
      rerender({ deps: [2] });
    });
    expect(run.mock.calls).toEqual([[1], [2]]);
  });

  it('does nothing after unmount', () => {
    const run = counter();
    const { result, unmount } = renderWithDeps(run, []);
    unmount();
    act(() => void result.current[1]());
    expect(run).toHaveBeenCalledTimes(1);
  });
});

describe('a sync result', () => {
  it.each([[undefined], [null], [false], [() => 'never called'], [new Error('returned')]])(
    'is cached when it is %s',
    (value) => {
      const run = vi.fn(() => value);
      const { result, rerender } = renderWithDeps(run, []);
      rerender({ deps: [] });
      expect(result.current[0]).toBe(value);
      expect(run).toHaveBeenCalledTimes(1);
    },
  );

  it('belongs to its component', () => {
    const run = counter();
    const first = renderHook(() => useCache(run, []));
    const second = renderHook(() => useCache(run, []));
    act(() => first.result.current[1]());
    expect([first.result.current[0], second.result.current[0]]).toEqual([3, 2]);
  });

  it('does not touch the store', async () => {
    fakeClock();
    const listener = vi.fn();
    const stop = cache.subscribe(listener);
    await mount(<PrivateReader load={counter()} />);
    await click('1');
    await step(() => cache.invalidate());
    stop();
    expect(visibleText()).toBe('2');
    expect(listener).not.toHaveBeenCalled();
    expect(cache.stats()).toMatchObject({ entries: 0, loads: 0, misses: 0 });
  });

  it('does not suspend with options, and follows a ttl', async () => {
    fakeClock();
    render(<PrivateReader load={counter()} options={{ ttl: 1000 }} />);
    expect(visibleText()).toBe('1');
    await elapse(1100);
    expect(visibleText()).toBe('2');
    fireEvent.click(screen.getByText('2'));
    expect(visibleText()).toBe('3');
  });

  it.each<[string, unknown[], unknown]>([
    ['a cached function', [cached('other', () => 'shared'), ['a']], 'shared'],
    ['a select', [() => 'own', ['a'], { select: (text: string) => `${text}!` }], 'own!'],
    ['a skipped read', [null, ['a']], undefined],
  ])('gives way to %s with the same deps', (_, args, expected) => {
    const initialProps: unknown[] = [() => 'own', ['a']];
    const hook = renderHook((read) => useCache(...(read as [() => unknown])), { initialProps });
    hook.rerender(args);
    expect(hook.result.current[0]).toBe(expected);
  });

  it('follows options that come and go, and is not run again for them', () => {
    const load = counter();
    const { rerender } = render(<PrivateReader load={load} />);
    rerender(<PrivateReader load={load} options={{ select: (runs) => `run ${runs}` }} />);
    expect(visibleText()).toBe('run 1');
    rerender(<PrivateReader load={load} />);
    expect(visibleText()).toBe('1');
  });

  it('follows a ttl that a later render brings', async () => {
    fakeClock();
    const load = counter();
    const { rerender } = render(<PrivateReader load={load} />);
    rerender(<PrivateReader load={load} options={{ ttl: 1000 }} />);
    expect(visibleText()).toBe('1');
    await elapse(1100);
    expect(visibleText()).toBe('2');
  });

  it('does not hide deps that stop being an array', () => {
    silenceCaughtErrors();
    const { rerender } = renderWithDeps(counter(), ['a']);
    expect(() => rerender({ deps: 'a' as never })).toThrow('must be an array');
  });

  it('may be followed by a promise, and that by a plain value', async () => {
    fakeClock();
    const load = vi.fn().mockReturnValueOnce('plain').mockResolvedValueOnce('awaited');
    await mount(<PrivateReader load={load.mockReturnValue('plain again')} />);
    await click('plain');
    await click('awaited');
    expect(visibleText()).toBe('plain again');
    expect(load).toHaveBeenCalledTimes(3);
  });
});

describe('a function that throws', () => {
  it('reaches the boundary, and runs again on reset', () => {
    silenceCaughtErrors();
    const error = new Error('broken');
    const onError = vi.fn();
    const load = vi.fn((): string => {
      throw error;
    });
    render(
      <Boundary onError={onError}>
        <PrivateReader load={load} />
      </Boundary>,
    );
    expect(onError.mock.calls[0]?.[0]).toBe(error);
    load.mockReturnValue('mended');
    fireEvent.click(screen.getByText('failed: broken'));
    expect(visibleText()).toBe('mended');
  });
});
