// @vitest-environment jsdom
import {
  cached,
  cachedPages,
  createCache,
  dehydrate,
  derived,
  entity,
  hydrate,
  mutate,
} from 'react-keyed-cache/core';
import { beforeEach, expect, test, vi } from 'vitest';
import { openApp, storageWith } from '../persist/support';
import { advance, fakeClock } from '../support/clock';
import { fakeChannels, openTab } from '../tabs/support';
import { follow, sleep } from './support';

beforeEach(fakeClock);

const run = vi.fn(async (read) => (await read('count', () => 1, { tags: ['numbers'] })) * 10);
const total = derived('total', run);

async function watchIn(cache) {
  cache.watch(total.key(), () => {});
  await cache.fetch(total);
  return cache;
}

test('a stored dependent is computed again from the stored inputs, and follows them', async () => {
  const { cache } = openApp(await storageWith({ count: 2, total: 10 }));
  expect(cache.get('total')).toBe(10);
  await watchIn(cache);
  expect(cache.get('total')).toBe(20);

  cache.set('count', 3);
  await advance();
  expect(cache.get('total')).toBe(30);
});

test("a snapshot's dependent does not outlast an input that changed before its first read", async () => {
  const cache = createCache();
  hydrate(cache, dehydrate(await watchIn(createCache())));
  cache.set('count', 2);

  expect(await cache.fetch(total)).toBe(20);
});

test("a dependent follows another tab's value and its invalidation by tag", async () => {
  const { deliver } = fakeChannels();
  const [one, two] = [openTab({ share: ['count'] }), openTab({ share: ['count'] })];
  await watchIn(two.cache);
  await advance(1);
  one.cache.set('count', 5);
  await deliver();
  expect(two.cache.get('total')).toBe(50);

  await one.cache.invalidate({ tag: 'numbers' });
  await deliver();
  expect(two.cache.get('total')).toBe(10);
});

test('tabs that share a dependent and disagree on its input come to rest', async () => {
  const { deliver } = fakeChannels();
  const tabs = [1, 2].map((count) => {
    const { cache } = openTab({ share: ['total'] });
    cache.set('count', count);
    return cache;
  });
  await Promise.all(tabs.map(watchIn));
  await advance(1);
  tabs[0].set('count', 3);
  await deliver();

  expect(tabs.map((cache) => cache.get('total'))).toEqual([30, 30]);
});

test('a dependent that went stale by itself is not sent with a later predicate', async () => {
  const { deliver } = fakeChannels();
  const [one, two] = [openTab(), openTab()];
  await Promise.all([one, two].map(({ cache }) => cache.fetch(total)));
  one.cache.set('count', 2);
  await one.cache.invalidate(() => false);
  await deliver();

  expect(two.invalidated()).toEqual([]);
});

test('a paged list is an input like any other', async () => {
  const cache = createCache();
  const feed = cachedPages('feed', async () => ['a', 'b'], { first: 0, next: () => undefined });
  const size = derived('size', async (read) => JSON.stringify(await read(feed)));

  expect(await cache.fetch(size)).toBe(JSON.stringify(cache.get(feed.key())));
  await cache.invalidate('feed');
  expect(cache.entries('size')).toMatchObject([{ isInvalidated: true, inputs: [['feed']] }]);
});

test("a dependent follows a record's patch, and never its optimistic change", async () => {
  const Task = entity<{ id: number; done: boolean }>('task');
  const getTasks = cached('tasks', async () => [{ id: 1, done: false }], {
    entities: (tasks) => [Task.in(tasks)],
  });
  const done = derived('done', async (read) => (await read(getTasks)).filter((t) => t.done).length);
  const { seen } = follow(done);
  await advance();
  const refused = mutate(() => sleep(10).then(() => Promise.reject(new Error('refused'))), {
    optimistic: (draft) => draft.patch(Task, 1, { done: true }),
  }).catch(() => {});
  await done.invalidate();
  await advance(10);
  await refused;
  expect(seen).toEqual([0]);

  Task.patch(1, { done: true });
  await advance();
  expect(seen).toEqual([0, 1]);
});
