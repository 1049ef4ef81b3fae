import { act, render, renderHook } from '@testing-library/react';
import { StrictMode } from 'react';
import { cache, useMemoCache } from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { silenceCaughtErrors } from '../support/boundary';
import { renderOutsideAct } from '../support/outside-act';
import { visibleText } from '../support/screen';

function setUp(size: number) {
  const hook = renderHook((limit: number) => useMemoCache(limit), { initialProps: size });
  /** Reads each list of deps, and returns those that had to be computed. */
  const misses = (...lists: unknown[][]) =>
    lists.filter((deps) => {
      const compute = vi.fn();
      hook.result.current[0](compute, deps);
      return compute.mock.calls.length > 0;
    });
  return { ...hook, misses };
}

describe('useMemoCache', () => {
  it('computes once for each list of deps in a loop, across renders', () => {
    const square = vi.fn((id: number) => id * id);
    function Squares({ ids }: { ids: number[] }) {
      const [memo] = useMemoCache(10);
      return ids.map((id) => memo(() => square(id), [id])).join();
    }
    const { rerender } = render(<Squares ids={[1, 2, 1]} />);
    rerender(<Squares ids={[2, 3]} />);
    expect([visibleText(), square.mock.calls]).toEqual(['4,9', [[1], [2], [3]]]);
    expect(cache.stats().entries).toBe(0);
  });

  it('compares deps by Object.is and by length', () => {
    const lists = [[], [undefined], [0], [-0], [NaN], [{}], [{}], [1], [1, 2], ['1']];
    const { misses } = setUp(20);
    expect(misses(...lists)).toEqual(lists);
    expect(misses(...lists.map((deps) => [...deps]))).toEqual([]);
  });

  it('drops the least recently used first', () => {
    const { misses } = setUp(2);
    expect(misses([1], [1, 2], [1], [3], [1], [1, 2])).toEqual([[1], [1, 2], [3], [1, 2]]);
  });

  it('follows a change of size', () => {
    const { misses, rerender } = setUp(3);
    misses([1], [2], [3]);
    rerender(1);
    expect(misses([4], [3])).toEqual([[4], [3]]);
  });

  it('is not misled by deps changed afterwards, a throw, or recursion', () => {
    const { result, misses } = setUp(3);
    const [memo] = result.current;
    const deps = [1];
    misses(deps);
    deps[0] = 2;
    expect(() => memo(() => JSON.parse(''), [3])).toThrow(SyntaxError);
    expect(misses([1], [2], [3])).toEqual([[2], [3]]);
    const fibonacci = (n: number): number =>
      n < 2 ? n : memo(() => fibonacci(n - 1) + fibonacci(n - 2), ['fibonacci', n]);
    expect(fibonacci(50)).toBe(12_586_269_025);
  });

  it('keeps the outer result, once, when a function uses its own deps again', () => {
    const { result, misses } = setUp(2);
    const [memo] = result.current;
    misses([0]);
    expect(memo(() => memo(() => 'inner', [1]) + ' and outer', [1])).toBe('inner and outer');
    expect(misses([0])).toEqual([]);
    expect(memo(() => 'again', [1])).toBe('inner and outer');
  });

  it('drops all or some, each time with a new memo and the same invalidate', () => {
    const { result, rerender, misses } = setUp(5);
    const before = result.current;
    misses([1, 'a'], [2, 'b']);
    rerender(5);
    expect(result.current).toBe(before);
    act(() => before[1]((_id, letter) => letter === 'b'));
    expect(misses([1, 'a'], [2, 'b'])).toEqual([[2, 'b']]);
    expect(result.current[0]).not.toBe(before[0]);
    act(() => before[1]());
    expect(misses([1, 'a'], [2, 'b'])).toHaveLength(2);
    expect(result.current[1]).toBe(before[1]);
  });

  it('belongs to one component', () => {
    setUp(5).misses([1]);
    expect(setUp(5).misses([1])).toEqual([[1]]);
  });

  it('outside act, shows new results after invalidate as a click handler', async () => {
    const source = { text: 'old' };
    const read = () => source.text;
    function Text() {
      const [memo, invalidate] = useMemoCache(1);
      return <button onClick={invalidate}>{memo(read, [])}</button>;
    }
    const page = renderOutsideAct(
      <StrictMode>
        <Text />
      </StrictMode>,
    );
    await page.shows('old');
    source.text = 'new';
    page.click();
    await page.shows('new');
  });

  it.each([-1, NaN, '5', undefined])('refuses a size of %s', (size) => {
    silenceCaughtErrors();
    expect(() => setUp(size as number)).toThrow(/size/);
  });

  it('refuses deps that are not a list', () => {
    expect(() => setUp(1).misses('ab' as never)).toThrow(/deps/i);
  });
});
