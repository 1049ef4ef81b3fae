import { fireEvent, screen } from '@testing-library/react';
import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { elapse, mount, visibleText } from '../support/screen';
import { Search } from './code/search';

let requests: Array<{ query: string; signal: AbortSignal }>;

// A stub in place of msw, whose answers do not follow the fake clock. Each takes one second.
beforeEach(async () => {
  fakeClock();
  requests = [];
  vi.stubGlobal('fetch', async (url: string, { signal }: { signal: AbortSignal }) => {
    const query = new URLSearchParams(url.split('?')[1]).get('q')!;
    requests.push({ query, signal });
    await new Promise((resolve) => setTimeout(resolve, 1000));
    return { ok: query !== 'bad', status: 500, json: async () => [`found ${query}`] };
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  await mount(<Search />);
});

async function type(value: string, ...waits: number[]) {
  fireEvent.change(screen.getByLabelText('Search'), { target: { value } });
  for (const wait of waits) await elapse(wait);
}

it('asks once for a burst of typing, and not for an empty or a repeated query', async () => {
  for (const text of ['a', 'a&', 'a&b']) await type(text, 200);
  await elapse(100);
  await elapse(1000);
  expect(visibleText()).toBe('found a&b');
  await type(' ', 300);
  expect(visibleText()).toBe('');
  await type('a&b', 300);
  expect(visibleText()).toBe('found a&b');
  expect(requests.map(({ query }) => query)).toEqual(['a&b']);
});

it('keeps the last results while it loads, and aborts an overtaken request', async () => {
  await type('a', 300, 1000);
  await type('ab', 300);
  await type('abc', 300, 900);
  expect(visibleText()).toBe('found a');
  expect(requests.map(({ signal }) => signal.aborted)).toEqual([false, true, false]);
  await elapse(100);
  expect(visibleText()).toBe('found abc');
});

it('says that a search failed, until the next succeeds', async () => {
  await type('bad', 300, 1000);
  expect(visibleText()).toBe('The search failed.');
  await type('good', 300, 1000);
  expect(visibleText()).toBe('found good');
});
