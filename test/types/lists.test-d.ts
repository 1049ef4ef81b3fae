import { cached, useCacheAll, useCachePages, useCacheState, useMemoCache } from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

interface Task {
  id: number;
  title: string;
}
interface Page {
  tasks: Task[];
  next: string | null;
}

declare const fetchTask: (id: number) => Promise<Task>;
declare const fetchPage: (cursor: unknown) => Promise<Page>;
declare const ids: number[];
declare const maybeId: number | null;
const getTask = cached('task', fetchTask);
const getCount = cached('count', async () => 1);

describe('useCacheState', () => {
  it('narrows the value by the status', function useSubject() {
    const state = useCacheState(getTask, [1]);
    expectTypeOf(state.value).toEqualTypeOf<Task | undefined>();
    if (state.status === 'success') expectTypeOf(state.value).toEqualTypeOf<Task>();
    if (state.status === 'loading') expectTypeOf(state.value).toBeUndefined();
  });

  it('types select and each form', function useSubject() {
    const selected = useCacheState(getTask, [1], { select: (task) => task.title });
    expectTypeOf(selected.value).toEqualTypeOf<string | undefined>();
    expectTypeOf(useCacheState('a', () => fetchTask(1)).value).toEqualTypeOf<Task | undefined>();
    expectTypeOf(useCacheState(fetchTask, null).value).toEqualTypeOf<Task | undefined>();
    expectTypeOf(useCacheState((id) => id, [Math.random()]).value).toEqualTypeOf<
      number | undefined
    >();
    // @ts-expect-error -- a string for a number
    useCacheState(getTask, ['1']);
  });
});

describe('useCacheAll', () => {
  it('types each position', function useSubject() {
    const [values] = useCacheAll([
      [getTask, [1]],
      [getCount],
      [['page', 1], () => fetchPage(1)],
      [getTask, maybeId === null ? null : [maybeId]],
      [maybeId === null ? null : 'a', () => String(1)],
    ]);
    expectTypeOf(values[0]).toEqualTypeOf<Task>();
    expectTypeOf(values[1]).toEqualTypeOf<number>();
    expectTypeOf(values[2]).toEqualTypeOf<Page>();
    expectTypeOf(values[3]).toEqualTypeOf<Task | undefined>();
    expectTypeOf(values[4]).toEqualTypeOf<string | undefined>();
  });

  it('types a mapped list', function useSubject() {
    expectTypeOf(useCacheAll(ids.map((id) => [getTask, [id]]))[0]).toEqualTypeOf<Task[]>();
    expectTypeOf(useCacheAll(ids.map((id) => [getTask, [id]] as const))[0]).toEqualTypeOf<Task[]>();
  });

  it('types an inline function that takes the context', function useSubject() {
    const [values] = useCacheAll([
      [getTask, [1]],
      ['page', ({ signal }) => fetchPage(signal.aborted)],
    ]);
    expectTypeOf(values).toEqualTypeOf<[Task, Page]>();
  });

  it('types select', function useSubject() {
    const [values] = useCacheAll([
      [getTask, [1], { select: (task) => task.title }],
      [getCount],
      ['page', () => fetchPage(1), { select: (page) => page.tasks }],
    ]);
    expectTypeOf(values).toEqualTypeOf<[string, number, Task[]]>();
  });

  it('refuses wrong shapes', function useSubject() {
    // @ts-expect-error -- a string for a number
    useCacheAll([[getTask, ['1']]]);
    // @ts-expect-error -- no arguments
    useCacheAll([[getTask]]);
    // @ts-expect-error -- a plain function has no key
    useCacheAll([[fetchTask, [1]]]);
    // @ts-expect-error -- the value is a task
    useCacheAll([[getTask, [1], { select: (text: string) => text }]]);
    // @ts-expect-error -- the value is a task
    useCacheAll([[getTask, [1], { initialValue: 1 }]]);
  });
});

describe('useCachePages', () => {
  it('types the cursor from first and the pages from the function', function useSubject() {
    const [pages] = useCachePages(
      'tasks',
      ({ cursor }) => {
        expectTypeOf(cursor).toEqualTypeOf<string>();
        return fetchPage(cursor);
      },
      { first: '', next: (page) => page.next },
    );
    expectTypeOf(pages).toEqualTypeOf<Page[]>();
  });

  it('types select and a null key', function useSubject() {
    const [tasks] = useCachePages(maybeId ? 'tasks' : null, ({ cursor }) => fetchPage(cursor), {
      first: null as string | null,
      next: (page) => page.next,
      select: (pages) => pages.flatMap((page) => page.tasks),
    });
    expectTypeOf(tasks).toEqualTypeOf<Task[] | undefined>();
  });

  it('refuses a cursor of another type', function useSubject() {
    // @ts-expect-error -- a string for a number
    useCachePages('tasks', () => fetchPage(0), { first: 0, next: (page) => page.next });
  });
});

it('useMemoCache types each result, and the deps as arguments', function useSubject() {
  const [memo, invalidate] = useMemoCache(10);
  expectTypeOf(memo(() => 'text', [1])).toBeString();
  expectTypeOf(memo((id) => id * 2, [ids.length])).toBeNumber();
  invalidate((id: number) => id > 1);
  // @ts-expect-error -- a string for a number
  memo((id: number) => id, ['1']);
});
