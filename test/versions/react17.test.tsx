import { fireEvent, render, screen } from '@testing-library/react';
import { cache, invalidate, useCache } from 'react-keyed-cache';
import { act } from 'react-dom/test-utils';
import { expect, test, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { versionLoader } from '../support/loader';

function Shared({ load }: { load: () => Promise<string> }) {
  return <p>{useCache('version', load)[0]}</p>;
}

test('a keyed read suspends, shows its value, and follows invalidations and writes', async () => {
  const load = versionLoader();
  render(<Shared load={load} />, { wrapper: Boundary });
  expect(screen.queryByText('loading')).not.toBeNull();
  await screen.findByText('v1');

  await act(() => invalidate('version'));
  await screen.findByText('v2');

  act(() => void cache.set('version', 'written'));
  await screen.findByText('written');
  expect(load).toHaveBeenCalledTimes(2);
});

test('a private sync read runs again only for new deps or an invalidation', () => {
  const double = vi.fn((number: number) => number * 2);
  function Double({ number }: { number: number }) {
    const [value, refresh] = useCache(double, [number]);
    return <button onClick={refresh}>{value}</button>;
  }

  const { rerender } = render(<Double number={1} />);
  rerender(<Double number={1} />);
  rerender(<Double number={2} />);
  fireEvent.click(screen.getByText('4'));

  expect(double.mock.calls).toEqual([[1], [2], [2]]);
});

test('an inline async function loads once', async () => {
  const load = versionLoader();
  function Inline() {
    return <p>{useCache(() => load(), [])[0]}</p>;
  }

  render(<Inline />, { wrapper: Boundary });

  await screen.findByText('v1');
  expect(load).toHaveBeenCalledTimes(1);
});

test('a failure reaches the boundary, and resetting it loads again', async () => {
  silenceCaughtErrors();
  const load = versionLoader().mockRejectedValueOnce(new Error('down'));
  render(<Shared load={load} />, { wrapper: Boundary });

  fireEvent.click(await screen.findByText('failed: down'));

  await screen.findByText('v1');
  expect(load).toHaveBeenCalledTimes(2);
});
