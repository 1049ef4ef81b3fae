import { fireEvent } from '@testing-library/react';
import { cache, createCache, mutate, mutation } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, expect, test, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { change, focused, lines, mountPanel, panel, press, search, select, table } from './panel';

beforeEach(fakeClock);

const never = (..._args: unknown[]) => new Promise<never>(() => {});
const start = (run: () => Promise<unknown>) => change(() => void run().catch(() => {}));
const rows = () => table('Status', 'Mutation', 'Arguments', 'Error');
const isOff = (name: string) => panel().getByText(name).getAttribute('aria-disabled') === 'true';

async function showMutations(store = cache) {
  const mounted = await mountPanel(<CacheDevtools cache={store} defaultOpen />);
  await press(/Mutations/, 'tab');
  return mounted;
}

test('it lists pending mutations oldest first, and narrows them by status and text', async () => {
  const rename = mutation('rename', never, { queue: 'tasks' });
  await start(() => rename(1, { title: '<b>Ship</b>' }));
  await showMutations();
  await start(() => rename(2));
  await start(() => mutate(never));

  expect(rows()).toEqual([
    ['sending', 'rename', '[1, {title: "<b>Ship</b>"}]', ''],
    ['queued', 'rename', '[2]', ''],
    ['sending', '(unnamed)', '[]', ''],
  ]);
  await press('Sending 2');
  expect(table('Mutation').flat()).toEqual(['rename', '(unnamed)']);
  search('SHIP');
  expect(table('Mutation').flat()).toEqual(['rename']);
});

test("it lists only its own store's", async () => {
  const other = createCache();
  await showMutations(other);

  await start(() => mutation('elsewhere', never)());
  await start(() => mutate(never, { cache: other }));

  expect(table('Mutation')).toEqual([['(unnamed)']]);
});

test('Retry sends a mutation that is waiting to try again', async () => {
  const send = vi.fn().mockRejectedValueOnce(new Error('HTTP 503')).mockResolvedValue('ok');
  await showMutations();
  await start(() => mutation('save', send, { retry: 1, retryDelay: 60_000 })(7));
  expect(rows()).toEqual([['queued', 'save', '[7]', 'Error: HTTP 503']]);
  select('save');
  expect([lines('Arguments')[1], lines('Error')[0]]).toEqual(['0: 7', 'Error: HTTP 503']);

  await press('Retry');

  expect(send).toHaveBeenCalledTimes(2);
  expect(rows()).toEqual([]);
  expect(panel().queryByText('No longer pending.')).not.toBeNull();
});

test('Discard rolls a mutation back, and keeps the focus', async () => {
  cache.set('title', 'old');
  await showMutations();
  await start(mutation('save', never, { optimistic: (draft) => draft.set('title', 'new') }));
  select('save');
  expect([isOff('Retry'), isOff('Discard'), cache.get('title')]).toEqual([true, false, 'new']);

  panel().getByText('Discard').focus();
  await press('Discard');

  expect([rows(), cache.get('title')]).toEqual([[], 'old']);
  expect([isOff('Discard'), focused()]).toEqual([true, 'Discard']);
});

test('of 10,000, few rows exist and search reaches the last', async () => {
  const add = mutation('add', never, { queue: 'tasks' });
  await showMutations();

  await change(() => {
    for (let id = 1; id <= 10_000; id++) add(id).catch(() => {});
  });

  expect(panel().queryByRole('tab', { name: 'Mutations 10,000' })).not.toBeNull();
  expect(rows().length).toBeLessThan(60);
  search('10000');
  expect(rows()).toEqual([['queued', 'add', '[10000]', '']]);
});

test('the left arrow goes round from the first view to this one', async () => {
  await mountPanel(<CacheDevtools defaultOpen />);

  fireEvent.keyDown(panel().getByRole('tab', { selected: true }), { key: 'ArrowLeft' });

  expect(focused()).toBe('Mutations 0');
  expect(panel().queryByText('No mutation is pending.')).not.toBeNull();
});
