import { render, renderHook } from '@testing-library/react';
import { memo, StrictMode } from 'react';
import {
  cache,
  useCache,
  useCachePages,
  useCachePagesState,
  useCacheState,
  useMutation,
} from 'react-keyed-cache';
import { beforeEach, expect, it, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { elapse, step, visibleText } from '../support/screen';
import { getList, getTask, inDetail, inList, Task, task } from './support';

beforeEach(fakeClock);

it('renders only the row that changed, optimistically and back', async () => {
  cache.set(getList.key('all'), [task(1), task(2)]);
  const onRender = vi.fn();
  const Row = memo(function Row({ item }: { item: Task }) {
    onRender(item.id);
    return <p>{item.title};</p>;
  });
  function List() {
    const [tasks] = useCache(getList, ['all']);
    return (
      <>
        {tasks.map((item) => (
          <Row key={item.id} item={item} />
        ))}
      </>
    );
  }
  render(<List />);
  const answer = deferred();
  const { result } = renderHook(() =>
    useMutation((_title: string) => answer.promise, {
      optimistic: (draft, title) => draft.patch(Task, 2, { title }),
    }),
  );
  onRender.mockClear();

  await step(() => void result.current[0]('New'));
  expect(visibleText()).toBe('Task 1;New;');
  await step(() => answer.reject(new Error('refused')));
  expect(visibleText()).toBe('Task 1;Task 2;');
  expect(onRender.mock.calls).toEqual([[2], [2]]);
});

it('follows keyed, private and non-suspending reads', async () => {
  const loadOne = async () => task(1);
  function Titles() {
    const [keyed] = useCache('one', loadOne, inDetail);
    const [own] = useCache(loadOne, [], inDetail);
    const { value } = useCacheState('many', async () => [task(1)], inList);
    return <p>{[keyed.title, own.title, value?.[0]?.title].join()}</p>;
  }
  await step(
    () =>
      void render(
        <StrictMode>
          <Boundary>
            <Titles />
          </Boundary>
        </StrictMode>,
      ),
  );
  await step(() => Task.patch(1, { title: 'New' }));
  expect(visibleText()).toBe('New,New,New');
});

it('lets a render that brings the option update another component, with no warning', async () => {
  const onConsole = vi.spyOn(console, 'error');
  cache.set(getTask.key(1), task(1));
  const detail = renderHook(() => useCache(getTask, [1])[0].title);
  cache.set(['list', 'all'], [task(1, { title: 'Newer' })]);
  await step(() => void renderHook(() => useCache(getList, ['all'])));
  expect(detail.result.current).toBe('Newer');
  expect(onConsole).not.toHaveBeenCalled();
});

it('follows records in pages, and in a page that was on its way', async () => {
  const second = deferred<Task[]>();
  const loadPage = vi.fn(async ({ cursor }: { cursor: number }) =>
    cursor ? second.promise : [task(1), task(2)],
  );
  const usePages = () =>
    useCachePages('pages', loadPage, {
      first: 0,
      next: (_, pages) => pages.length,
      entities: (pages) => pages.map((page) => Task.in(page)),
    });
  const { result } = renderHook(usePages, { wrapper: Boundary });
  await step(() => {});
  await step(() => void result.current[1].loadNext());
  await step(() => {
    Task.remove(1);
    Task.patch(3, { title: 'Patched' });
  });
  await step(() => second.resolve([task(3), task(4)]));

  expect(result.current[0]).toEqual([[task(2)], [task(3, { title: 'Patched' }), task(4)]]);
  expect(loadPage).toHaveBeenCalledTimes(2);
});

it('a reload of pages that goes on after a retry does not undo a patch made meanwhile', async () => {
  const loadPage = vi.fn(async ({ cursor }) => [task(cursor)]);
  const { result } = renderHook(() =>
    useCachePagesState('pages', loadPage, {
      first: 1,
      next: (_, all) => all.length + 1,
      retry: 1,
      retryDelay: 1000,
      entities: (pages) => pages.map(Task.in),
    }),
  );
  await step();
  await step(() => result.current.loadNext());
  loadPage.mockResolvedValueOnce([task(1)]).mockRejectedValueOnce(new Error('503'));
  await step(() => void cache.invalidate('pages'));
  await step(() => Task.patch(1, { title: 'Edited' }));
  await elapse(1000);
  expect(loadPage.mock.calls.map(([{ cursor }]) => cursor)).toEqual([1, 2, 1, 2, 2]);
  expect(result.current.value).toEqual([[task(1, { title: 'Edited' })], [task(2)]]);
});
