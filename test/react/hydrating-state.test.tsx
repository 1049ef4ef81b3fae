import { render, screen } from '@testing-library/react';
import { renderToString } from 'react-dom/server';
import { CacheProvider, createCache, useCacheState } from 'react-keyed-cache';
import { expect, onTestFinished, test, vi } from 'vitest';

function Greeting() {
  const { status, value } = useCacheState('greeting', async () => 'loaded');
  return <p>{value ?? status}</p>;
}

function page(stored: string | undefined) {
  const cache = createCache();
  if (stored) cache.set('greeting', stored);
  return (
    <CacheProvider cache={cache}>
      <Greeting />
    </CacheProvider>
  );
}

test.each([
  ['a value', 'stored', 'stored'],
  ['no value yet', undefined, 'loaded'],
])('useCacheState hydrates with %s and logs no error', async (_case, stored, shown) => {
  const container = document.body.appendChild(document.createElement('div'));
  container.innerHTML = renderToString(page(stored));
  const logError = vi.spyOn(console, 'error');
  onTestFinished(() => logError.mockRestore());

  render(page(stored), { container, hydrate: true });

  await screen.findByText(shown);
  expect(logError).not.toHaveBeenCalled();
});
