import type { MouseEventHandler } from 'react';
import {
  cached,
  useCache,
  useCachePages,
  useCachePagesState,
  useCacheState,
  type Key,
  type KeyParts,
  type ReadOptions,
} from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

interface Task {
  id: number;
  title: string;
}

declare const fetchTask: (id: number) => Promise<Task>;
declare const maybeId: number | null;
const getTask = cached('task', fetchTask);

describe('the private form', () => {
  it('gives the awaited result, never undefined', function useSubject() {
    expectTypeOf(useCache(fetchTask, [1])[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache(() => fetchTask(1), [1])[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache(() => Math.random())[0]).toEqualTypeOf<number>();
    expectTypeOf(useCache((): Task | Promise<Task> => fetchTask(1), [])[0]).toEqualTypeOf<Task>();
  });

  it('takes fewer deps than optional parameters, and more than any', function useSubject() {
    const sum = (a = 0, b = 0) => a + b;
    expectTypeOf(useCache(sum, [1])[0]).toEqualTypeOf<number>();
    expectTypeOf(useCache(sum)[0]).toEqualTypeOf<number>();
    expectTypeOf(useCache(() => Math.random(), [1, 2])[0]).toEqualTypeOf<number>();
    expectTypeOf(useCache(fetchTask, [1, 'extra'])[0]).toEqualTypeOf<Task>();
  });

  it('types the parameters of an inline function from the deps', function useSubject() {
    const [value] = useCache((count, text) => ({ count, text }), [Math.random(), String(1)]);
    expectTypeOf(value).toEqualTypeOf<{ count: number; text: string }>();
  });

  it('refuses deps that do not fit the parameters', function useSubject() {
    // @ts-expect-error -- a string for a number
    useCache(fetchTask, ['1']);
    // @ts-expect-error -- too few
    useCache(fetchTask, []);
    // @ts-expect-error -- none at all
    useCache(fetchTask);
    // @ts-expect-error -- not a list
    useCache(fetchTask, 1);
  });
});

describe('the keyed form', () => {
  it('gives the awaited result and types the context', function useSubject() {
    const [task] = useCache(['task', 1], ({ key, signal }) => {
      expectTypeOf(key).toExtend<KeyParts>();
      expectTypeOf(signal).toEqualTypeOf<AbortSignal>();
      return fetchTask(1);
    });
    expectTypeOf(task).toEqualTypeOf<Task>();
    expectTypeOf(useCache('count', () => Math.random())[0]).toEqualTypeOf<number>();
  });

  it('takes the type of the value as its one type argument', function useTypeArgument() {
    const [value] = useCache<{ id: number }>('k', async () => ({ id: 1 }));
    expectTypeOf(value).toEqualTypeOf<{ id: number }>();
  });

  it('refuses a bad key or function', function useSubject() {
    // @ts-expect-error -- a number is no key
    useCache(1, () => 1);
    // @ts-expect-error -- the function receives a context, not an id
    useCache(['task', 1], fetchTask);
    // @ts-expect-error -- a promise is no function
    useCache('task', fetchTask(1));
  });
});

describe('the cached form', () => {
  it('gives the awaited result', function useSubject() {
    expectTypeOf(useCache(getTask, [1])[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache(cached('all', async () => [1]))[0]).toEqualTypeOf<number[]>();
  });

  it('refuses arguments that do not fit', function useSubject() {
    // @ts-expect-error -- a string for a number
    useCache(getTask, ['1']);
    // @ts-expect-error -- too few
    useCache(getTask, []);
    // @ts-expect-error -- none at all
    useCache(getTask);
  });
});

describe('a read that may be skipped', () => {
  it('adds undefined in each form', function useSubject() {
    const [first] = useCache(fetchTask, maybeId === null ? null : [maybeId]);
    const [second] = useCache(maybeId === null ? null : ['task', maybeId], () => fetchTask(1));
    const [third] = useCache(getTask, maybeId === null ? null : [maybeId]);
    expectTypeOf(first).toEqualTypeOf<Task | undefined>();
    expectTypeOf(second).toEqualTypeOf<Task | undefined>();
    expectTypeOf(third).toEqualTypeOf<Task | undefined>();
  });

  it('adds undefined to a slice, but not to what select receives', function useSubject() {
    const [title] = useCache(getTask, maybeId === null ? null : [maybeId], {
      select: (task) => task.title,
    });
    expectTypeOf(title).toEqualTypeOf<string | undefined>();
  });
});

describe('invalidate', () => {
  it('returns a promise for an async function and nothing for a sync one', function useSubject() {
    expectTypeOf(useCache(fetchTask, [1])[1]()).toEqualTypeOf<Promise<void>>();
    expectTypeOf(useCache('task', () => fetchTask(1))[1]()).toEqualTypeOf<Promise<void>>();
    expectTypeOf(useCache(getTask, [1])[1]()).toEqualTypeOf<Promise<void>>();
    expectTypeOf(useCache(() => 1, [])[1]).returns.toBeVoid();
    expectTypeOf(useCache('count', () => 1)[1]).returns.toBeVoid();
  });

  it('fits onClick', function useSubject() {
    expectTypeOf(useCache(getTask, [1])[1]).toExtend<MouseEventHandler>();
    expectTypeOf(useCache(() => 1, [])[1]).toExtend<MouseEventHandler>();
  });
});

describe('options', () => {
  it('select sets the type in each form', function useSubject() {
    const [first] = useCache(fetchTask, [1], { select: (task) => task.title });
    const [second] = useCache('task', () => fetchTask(1), { select: (task) => task.id });
    const [third] = useCache(getTask, [1], { select: (task) => [task.id] });
    expectTypeOf(first).toEqualTypeOf<string>();
    expectTypeOf(second).toEqualTypeOf<number>();
    expectTypeOf(third).toEqualTypeOf<number[]>();
  });

  it('tags and initialValue follow the loaded value', function useSubject() {
    const [task] = useCache(getTask, [1], {
      tags: (loaded) => [loaded.title],
      initialValue: { id: 1, title: 'draft' },
    });
    expectTypeOf(task).toEqualTypeOf<Task>();
    // @ts-expect-error -- not a Task
    useCache(getTask, [1], { initialValue: { id: 1 } });
    // @ts-expect-error -- not a Task
    useCache('task', () => fetchTask(1), { initialValue: 'draft' });
  });

  it('refuse what is wrongly typed, unknown or for stores only', function useSubject() {
    // @ts-expect-error -- milliseconds are a number
    useCache(getTask, [1], { ttl: '1s' });
    // @ts-expect-error -- no such trigger
    useCache(getTask, [1], { reloadOn: ['blur'] });
    // @ts-expect-error -- no such option
    useCache(getTask, [1], { staleTime: 1 });
    // @ts-expect-error -- belongs to the store
    useCache(getTask, [1], { maxEntries: 1 });
  });
});

describe('a wrapper that borrows the types of a hook', () => {
  it('gets its keyed form, and can pass that on', function useSubject() {
    const useValue = (...args: Parameters<typeof useCache>) => useCache(...args);
    const useStatus = (...args: Parameters<typeof useCacheState>) => useCacheState(...args).status;
    const usePages = (...args: Parameters<typeof useCachePages>) => useCachePages(...args)[1];
    useValue('task', () => fetchTask(1), { ttl: 1 });
    useStatus('task', () => fetchTask(1), { keepPrevious: true });
    usePages('tasks', () => [1], { first: 0, next: () => null });
    expectTypeOf<Parameters<typeof useCachePagesState>[0]>().toEqualTypeOf<Key | null>();
    expectTypeOf<Parameters<typeof useCache>[2]>().toEqualTypeOf<ReadOptions | undefined>();
    expectTypeOf<ReturnType<typeof useCache>[1]>().toEqualTypeOf<() => Promise<void>>();
  });
});
