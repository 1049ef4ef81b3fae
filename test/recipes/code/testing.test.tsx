import { act, cleanup, render, screen } from '@testing-library/react';
import { Suspense } from 'react';
import { cache, cached, useCache } from 'react-keyed-cache';
import { afterEach, expect, test, vi } from 'vitest';

const fetchTitle = vi.fn(async (id: number) => `Task ${id}`);
const getTitle = cached('title', fetchTitle);

function Title({ id }: { id: number }) {
  const [title] = useCache(getTitle, [id]);
  return <h1>{title}</h1>;
}

afterEach(() => {
  cleanup();
  cache.clear();
  fetchTitle.mockClear();
});

test('loads, then reloads when invalidated', async () => {
  render(
    <Suspense fallback="Loading">
      <Title id={1} />
    </Suspense>,
  );
  screen.getByText('Loading');
  await screen.findByText('Task 1');

  fetchTitle.mockResolvedValueOnce('Renamed');
  await act(() => getTitle.invalidate(1));
  expect(screen.getByRole('heading').textContent).toBe('Renamed');
});

test('renders at once from a seeded value', () => {
  cache.set(getTitle.key(1), 'Seeded');
  render(<Title id={1} />);
  expect(screen.getByRole('heading').textContent).toBe('Seeded');
  expect(fetchTitle).not.toHaveBeenCalled();
});
