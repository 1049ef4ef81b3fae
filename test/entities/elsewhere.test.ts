import { cache as currentCache, createCache, dehydrate, hydrate } from 'react-keyed-cache/core';
import { runWithCache } from 'react-keyed-cache/server';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { memoryStorage, openApp } from '../persist/support';
import { advance, fakeClock } from '../support/clock';
import { fakeChannels, openTab } from '../tabs/support';
import { boardOf, filledBoard, getList, inList, openBoard, Task, task } from './support';

beforeEach(fakeClock);

const done = [task(1, { done: true }), task(2)];
const never = () => new Promise<Task[]>(() => {});

function inBrowser() {
  vi.stubGlobal('window', new EventTarget());
  onTestFinished(() => void vi.unstubAllGlobals());
}

describe('a hydrated value', () => {
  /** A snapshot whose server knew nothing of entities, so that it has no tags. */
  function untagged() {
    const server = createCache();
    server.set(['list', 'all'], [task(1), task(2)]);
    return dehydrate(server);
  }

  it('takes the patches that were made before a reader brought the option', async () => {
    const { cache, at } = openBoard();
    hydrate(cache, untagged());
    await advance(5);
    Task.patch(1, { done: true }, at);
    expect(await cache.fetch(getList, ['all'])).toEqual(done);
  });

  it('takes them before an updater builds on it', () => {
    const { cache, at, list } = openBoard();
    hydrate(cache, untagged());
    Task.patch(1, { title: 'Patched' }, at);
    cache.set(getList.key('all'), (old) => [...old!, task(3)]);
    expect(list('all')[0]!.title).toBe('Patched');
  });

  it('is invalidated by its tags while no reader has', async () => {
    const { cache, at, info } = openBoard();
    hydrate(cache, dehydrate((await filledBoard()).cache));
    Task.patch(2, { done: true }, at);
    expect([info('all').isInvalidated, info(1).isInvalidated]).toEqual([true, false]);
  });

  it('does not undo a recent patch by arriving after it', async () => {
    const { cache, at, load, list, detail, info } = openBoard();
    const snapshot = untagged();
    await load(1, task(1));
    Task.patch(1, { title: 'Patched' }, at);
    await advance(1000);
    hydrate(cache, snapshot);
    void cache.prefetch(getList, ['all']);
    expect([list('all')[0]!.title, detail(1).title]).toEqual(['Patched', 'Patched']);
    expect(info('all').isInvalidated).toBe(true);
  });

  it('is stale if it is older than a patch that is no longer remembered', async () => {
    const { cache, at, info } = openBoard();
    hydrate(cache, untagged());
    for (let id = 1; id <= 1001; id++) Task.patch(id, { done: true }, at);
    void cache.prefetch(getList, ['all']);
    expect(info('all').isInvalidated).toBe(true);
  });
});

describe('a stored value', () => {
  beforeEach(inBrowser);

  it('is patched if it is in memory, and invalidated if it is not', async () => {
    const storage = memoryStorage();
    const app = openApp(storage, {}, { gcTime: 100 });
    const { at, load } = boardOf(app.cache);
    await load(1, task(1));
    await load(2, task(2));
    await advance(1000);
    await load('all', [task(1), task(2)]);
    Task.patch(1, { done: true }, at);
    await app.flush();

    const { info } = boardOf(openApp(memoryStorage(storage.texts)).cache);
    expect(info('all')).toMatchObject({ value: done, isInvalidated: false });
    expect([info(1).isInvalidated, info(2).isInvalidated]).toEqual([true, false]);
  });

  it('is invalidated by a `set` that changes one of its records, and by no other', async () => {
    const storage = memoryStorage();
    const app = openApp(storage, {}, { gcTime: 100 });
    const { load } = boardOf(app.cache);
    await load(1, task(1));
    await load(2, task(2));
    await advance(1000);
    await load('all', [task(1), task(2)]);
    app.cache.set(getList.key('all'), done);
    await app.flush();

    const { info } = boardOf(openApp(memoryStorage(storage.texts)).cache);
    expect(info('all')).toMatchObject({ value: done, isInvalidated: false });
    expect([info(1).isInvalidated, info(2).isInvalidated]).toEqual([true, false]);
  });

  it('does not spread while it is invalidated', async () => {
    const storage = memoryStorage();
    const app = openApp(storage);
    const { at, load } = boardOf(app.cache);
    await load('all', [task(1), task(2)]);
    await advance(10);
    app.cache.set(['task', 1], task(1, { done: false }));
    void app.cache.invalidate('task');
    Task.patch(1, { done: true }, at);
    await app.flush();

    const next = boardOf(openApp(memoryStorage(storage.texts)).cache);
    await next.cache.fetch(getList, ['all']);
    next.begin(1);
    expect([next.list('all'), next.detail(1).done]).toEqual([done, true]);
  });
});

describe('another tab', () => {
  beforeEach(inBrowser);

  it('invalidates the holders that only it has, and one that is on its way', async () => {
    const { deliver } = fakeChannels();
    const [here, there] = [boardOf(openTab().cache), boardOf(openTab().cache)];
    await there.load(1, task(1));
    await there.load(2, task(2));
    const answer = there.begin('all');
    Task.patch(1, { done: true }, here.at);
    await deliver();
    await answer([task(1)]);
    expect([1, 2, 'all'].map((name) => there.info(name).isInvalidated)).toEqual([
      true,
      false,
      true,
    ]);
  });

  it('reloads nothing for a `set`, which each tab may make as it loads', async () => {
    const { deliver } = fakeChannels();
    const [here, there] = [boardOf(openTab().cache), boardOf(openTab().cache)];
    await here.load('all', [task(1), task(2)]);
    await there.load(1, task(1));
    here.cache.set(getList.key('all'), done);
    await deliver();
    expect(there.info(1).isInvalidated).toBe(false);
  });

  it('gets a shared holder’s patched value, and nothing of a pending change', async () => {
    const { deliver } = fakeChannels();
    const open = () => boardOf(openTab({ share: [['list']] }).cache);
    const [here, there] = [open(), open()];
    await here.load('all', [task(1), task(2)]);
    await deliver();
    await there.cache.fetch(['list', 'all'], never, inList);
    const { accept } = here.optimistic((draft) => draft.patch(Task, 1, { done: true }));
    await deliver();
    expect(there.info('all')).toMatchObject({ value: [task(1), task(2)], isInvalidated: false });
    await accept();
    await deliver();
    expect([here.list('all'), there.list('all')]).toEqual([done, done]);
  });
});

it('changes the store of the running request alone', async () => {
  const serve = (title?: string) =>
    runWithCache(createCache(), async () => {
      await currentCache.fetch('tasks', async () => [task(1)], inList);
      if (title) Task.patch(1, { title });
      await Promise.resolve();
      return currentCache.get<Task[]>('tasks')![0]!.title;
    });
  expect(await Promise.all([serve('Mine'), serve()])).toEqual(['Mine', 'Task 1']);
});
