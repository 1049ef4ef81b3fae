import {
  cache,
  cached,
  createCache,
  invalidate,
  loadContext,
  type CacheEvent,
  type CacheStats,
  type EntryInfo,
  type KeyParts,
  type LoadContext,
} from 'react-keyed-cache/core';
import { describe, expectTypeOf, it } from 'vitest';

interface Task {
  id: number;
  title: string;
}

declare const task: Task;
declare const fetchTask: (board: string, id: number) => Promise<Task>;
const getTask = cached('task', fetchTask, { tags: (loaded) => [loaded.title] });

describe('a cached function', () => {
  it('keeps its parameters and always returns a promise', () => {
    expectTypeOf(getTask).parameters.toEqualTypeOf<[board: string, id: number]>();
    expectTypeOf(getTask('main', 1)).toEqualTypeOf<Promise<Task>>();
    expectTypeOf(cached('count', () => Math.random())()).toEqualTypeOf<Promise<number>>();
  });

  it('prefetches with all arguments', () => {
    expectTypeOf(getTask.prefetch('main', 1)).toEqualTypeOf<Promise<void>>();
    // @ts-expect-error -- too few
    void getTask.prefetch('main');
  });

  it('makes keys and invalidates with any prefix of them', () => {
    expectTypeOf(getTask.key()).toExtend<KeyParts>();
    expectTypeOf(getTask.invalidate('main')).toEqualTypeOf<Promise<void>>();
    // @ts-expect-error -- the first argument is a string
    getTask.key(1);
    // @ts-expect-error -- too many
    void getTask.invalidate('main', 1, 2);
  });
});

describe('a full key', () => {
  const key = getTask.key('main', 1);

  it('types get, set and watch', () => {
    expectTypeOf(cache.get(key)).toEqualTypeOf<Task | undefined>();
    cache.set(key, task);
    cache.set(key, (old) => {
      expectTypeOf(old).toEqualTypeOf<Task | undefined>();
      return old ?? task;
    });
    cache.watch(key, (value) => {
      expectTypeOf(value).toEqualTypeOf<Task | undefined>();
    });
  });

  it('refuses a value of the wrong shape', () => {
    // @ts-expect-error -- no title
    cache.set(key, { id: 1 });
    // @ts-expect-error -- not a Task
    cache.set(key, 'text');
    // @ts-expect-error -- the updater returns no Task
    cache.set(key, () => 1);
  });

  it('is the only kind that carries a type', () => {
    expectTypeOf(cache.get(getTask.key('main'))).toBeUnknown();
    expectTypeOf(cache.get(['task', 'main', 1])).toBeUnknown();
  });
});

describe('the store', () => {
  it('fetches the awaited result in both forms', () => {
    expectTypeOf(cache.fetch('task', () => task)).toEqualTypeOf<Promise<Task>>();
    expectTypeOf(cache.fetch('task', async ({ signal }) => signal.aborted)).toEqualTypeOf<
      Promise<boolean>
    >();
    expectTypeOf(cache.fetch(getTask, ['main', 1])).toEqualTypeOf<Promise<Task>>();
    expectTypeOf(cache.prefetch(getTask, ['main', 1])).toEqualTypeOf<Promise<void>>();
    // @ts-expect-error -- too few arguments
    void cache.fetch(getTask, ['main']);
    // @ts-expect-error -- no arguments
    void cache.fetch(getTask);
    // @ts-expect-error -- select is for hooks
    void cache.fetch('task', () => task, { select: () => 1 });
  });

  it('takes each kind of filter', () => {
    expectTypeOf(invalidate()).toEqualTypeOf<Promise<void>>();
    void invalidate(getTask.key('main', 1));
    void invalidate({ key: 'task', exact: true, tag: 'a' });
    void invalidate((key, info) => {
      expectTypeOf(key).toEqualTypeOf<KeyParts>();
      expectTypeOf(info).toEqualTypeOf<EntryInfo>();
      return true;
    });
    // @ts-expect-error -- no such field
    void invalidate({ queryKey: ['task'] });
    // @ts-expect-error -- remove needs a filter; clear removes everything
    cache.remove();
  });

  it('describes itself read-only', () => {
    expectTypeOf(cache.entries()).toExtend<readonly EntryInfo[]>();
    expectTypeOf(cache.stats()).toExtend<CacheStats>();
    expectTypeOf(loadContext()).toEqualTypeOf<LoadContext>();
    cache.subscribe((event) => {
      expectTypeOf(event).toEqualTypeOf<CacheEvent>();
    });
    // @ts-expect-error -- read-only
    cache.entries()[0]!.value = 1;
  });

  it('takes entry defaults and its own settings, but no hook options', () => {
    expectTypeOf(createCache({ ttl: 1, maxEntries: 1 })).toEqualTypeOf(cache);
    // @ts-expect-error -- initialValue is for hooks
    createCache({ initialValue: 1 });
  });
});
