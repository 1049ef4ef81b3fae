import {
  cache,
  cached,
  cachedPages,
  configure,
  useCache,
  useCacheAll,
  useCacheAllState,
  useCachePages,
  useCachePagesState,
  useCacheState,
  type CacheState,
  type Key,
  type ReadOptions,
} from 'react-keyed-cache';
import { describe, expectTypeOf, it } from 'vitest';

interface Task {
  id: number;
  title: string;
}
interface Page {
  tasks: Task[];
  next: number | null;
}

declare const fetchTask: (id: unknown) => Promise<Task>;
declare const fetchPage: (topic: string, cursor: number) => Promise<Page>;
declare const count: number;
declare const text: string;
declare const maybeCount: number | undefined;
declare const maybeText: string | undefined;
declare const owner: Task | null;
declare const maybeOwner: Task | undefined;
declare const isReady: boolean;
const load = () => fetchTask(1);
const getTask = cached('task', fetchTask);
const getFeed = cachedPages('feed', ({ cursor }, topic: string) => fetchPage(topic, cursor), {
  first: 0,
  next: (page) => page.next,
  tags: (pages) => pages.map((page) => String(page.next)),
});

describe('id && [...]', () => {
  it('as a key adds undefined', function useSubject() {
    const values = [
      useCache(count && ['task', count], load)[0],
      useCache(maybeCount && ['task', maybeCount], load)[0],
      useCache(maybeText && ['task', maybeText], load)[0],
      useCache(owner && ['task', owner.id], load)[0],
      useCache(maybeOwner && ['task', maybeOwner.id], load)[0],
      useCache<Task>(isReady && 'task', load)[0],
    ] as const;
    type Maybe = Task | undefined;
    expectTypeOf(values).toEqualTypeOf<readonly [Maybe, Maybe, Maybe, Maybe, Maybe, Maybe]>();
  });

  it('adds nothing for a plain string, since the empty one is a key', function useSubject() {
    expectTypeOf(useCache(text && ['task', text], load)[0]).toEqualTypeOf<Task>();
  });

  it('as arguments or deps adds undefined', function useSubject() {
    const values = [
      useCache(getTask, count && [count])[0],
      useCache(getTask, text && [text])[0],
      useCache(getTask, owner && [owner])[0],
      useCache(getTask, !!maybeOwner && [maybeOwner.id])[0],
      useCache(fetchTask, count && [count])[0],
    ] as const;
    type Maybe = Task | undefined;
    expectTypeOf(values).toEqualTypeOf<readonly [Maybe, Maybe, Maybe, Maybe, Maybe]>();
    // @ts-expect-error -- undefined means no arguments, and would not skip
    useCache(getTask, maybeCount && [maybeCount]);
  });

  it('works in the other hooks', function useSubject() {
    type State = CacheState<Task>;
    expectTypeOf(useCacheState(maybeText && [maybeText], load)).toEqualTypeOf<State>();
    expectTypeOf(useCacheState<Task>(count && [count], load)).toEqualTypeOf<State>();
    expectTypeOf(useCacheState(getTask, text && [text])).toEqualTypeOf<State>();
    expectTypeOf(useCachePages(getFeed, text && [text])[0]).toEqualTypeOf<Page[] | undefined>();
    const [values] = useCacheAll([
      [getTask, count && [count]],
      [maybeOwner && ['task', maybeOwner.id], load],
      ['task', load],
    ]);
    expectTypeOf(values).toEqualTypeOf<[Task | undefined, Task | undefined, Task]>();
  });
});

describe('calls keep their types', () => {
  it('with explicit type arguments', function useSubject() {
    type Loaded = Promise<Task>;
    const select = (task: Task) => task.title;
    expectTypeOf(useCache<Loaded>('task', load)[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache<Loaded, string>('task', load, { select })[0]).toEqualTypeOf<string>();
    expectTypeOf(useCache<[unknown], Loaded>(getTask, [1])[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache<[number], Loaded, string>(fetchTask, [1], { select })[0]).toBeString();
    expectTypeOf(useCache<Loaded>(load)[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCacheState<Task>('task', load)).toEqualTypeOf<CacheState<Task>>();
    const options = { first: 0, next: () => 1 };
    expectTypeOf(useCachePages<number, Loaded>('tasks', load, options)[0]).toEqualTypeOf<Task[]>();
  });

  it('with options in a variable, and in a generic wrapper', function useSubject() {
    const options: ReadOptions<Task> = {};
    expectTypeOf(useCache(getTask, [1], options)[0]).toEqualTypeOf<Task>();
    expectTypeOf(useCache(load, [], options)[0]).toEqualTypeOf<Task>();
    function useWrapped<Value>(key: Key, fn: () => Promise<Value>): Value {
      return useCache(key, fn)[0];
    }
    expectTypeOf(useWrapped('task', load)).toEqualTypeOf<Task>();
  });
});

describe('a cachedPages list', () => {
  it('types its pages, key and methods', function useSubject() {
    expectTypeOf(useCachePages(getFeed, ['news'])[0]).toEqualTypeOf<Page[]>();
    expectTypeOf(cache.get(getFeed.key('news'))).toEqualTypeOf<Page[] | undefined>();
    expectTypeOf(getFeed.prefetch).parameters.toEqualTypeOf<[topic: string]>();
    expectTypeOf(cache.fetch(getFeed, ['news'])).toEqualTypeOf<Promise<Page[]>>();
    const getAll = cachedPages('all', ({ cursor }) => [cursor], { first: '', next: () => null });
    expectTypeOf(useCachePages(getAll)[0]).toEqualTypeOf<string[][]>();
  });

  it('has a state that narrows, in either form', function useSubject() {
    const state = useCachePagesState(getFeed, ['news'], {
      select: (pages) => pages.flatMap((page) => page.tasks),
      keepPrevious: true,
    });
    if (state.status === 'success') expectTypeOf(state.value).toEqualTypeOf<Task[]>();
    expectTypeOf(state.invalidate()).toEqualTypeOf<Promise<void>>();
    const { value } = useCachePagesState('feed', ({ cursor }) => fetchPage('news', cursor), {
      first: 0,
      next: (page) => page.next,
    });
    expectTypeOf(value).toEqualTypeOf<Page[] | undefined>();
  });
});

it('useCacheAllState types each position, and a mapped list', function useSubject() {
  const [task, title] = useCacheAllState([
    [getTask, count && [count]],
    ['task', load, { select: (loaded) => loaded.title }],
  ]);
  if (task.status === 'success') expectTypeOf(task.value).toEqualTypeOf<Task>();
  expectTypeOf(title.value).toEqualTypeOf<string | undefined>();
  const states = useCacheAllState([count].map((id) => [getTask, [id]]));
  expectTypeOf(states).toEqualTypeOf<Array<CacheState<Task>>>();
});

it('placeholder, poll and update follow the value', function useSubject() {
  const [task] = useCache(getTask, [1], {
    placeholder: () => cache.get(getTask.key(2)),
    poll: (loaded) => loaded.id > 0 && 1000,
  });
  expectTypeOf(task).toEqualTypeOf<Task>();
  cache.update(getTask.key(1), (old) => ({ ...old, title: old.title.trim() }));
  // @ts-expect-error -- not a Task
  cache.update(getTask.key(1), (old) => old.title);
  // @ts-expect-error -- belongs to a hook
  configure({ placeholder: 1 });
});
