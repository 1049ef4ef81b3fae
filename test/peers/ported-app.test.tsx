// One small app on TanStack Query, and again as docs/migrating.md ports it. Both must act the same.
import * as Query from '@tanstack/react-query';
import { useState } from 'react';
import * as Keyed from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeClock, MINUTE } from '../support/clock';
import { collectWarnings } from '../support/log';
import { click, elapse, mount, step, visibleText } from '../support/screen';

const failure = new Error('down');
const meta = { errorMessage: 'Could not load the job' };

function createApi() {
  const todos = ['a', 'b', 'c'];
  let progress = 0;
  return {
    page: vi.fn(async (at) => ({ rows: todos.slice(at, at + 2), next: at ? null : 2 })),
    add: vi.fn(async (title) => void todos.unshift(title)),
    job: vi.fn(async (_id) => (progress += 50)),
    toast: vi.fn(),
  };
}

function View({ pages, onMore, onAdd, isAdded, onOpen, progress }) {
  return (
    <>
      <p onClick={onMore}>todos: {pages?.flatMap((page) => page.rows)}</p>
      <p onClick={() => onAdd('z')}>; {isAdded ? 'added' : 'add'}</p>
      <p onClick={onOpen}>; job: {progress ?? 'none'}</p>
    </>
  );
}

function original(api) {
  const client = new Query.QueryClient({
    queryCache: new Query.QueryCache({ onError: (_, query) => api.toast(query.meta.errorMessage) }),
  });
  function App() {
    const [id, setId] = useState<number>();
    const list = Query.useInfiniteQuery({
      queryKey: ['todos'],
      queryFn: ({ pageParam }) => api.page(pageParam),
      initialPageParam: 0,
      getNextPageParam: (page) => page.next,
    });
    const job = Query.useQuery({
      queryKey: ['job', id],
      queryFn: () => api.job(id),
      enabled: id !== undefined,
      refetchInterval: (query) => ((query.state.data ?? 0) < 100 ? 1000 : false),
      meta,
    });
    const { mutate, isSuccess } = Query.useMutation({
      mutationFn: api.add,
      onSuccess: () => client.invalidateQueries({ queryKey: ['todos'] }),
    });
    const shown = { pages: list.data?.pages, isAdded: isSuccess, progress: job.data };
    return <View {...shown} onMore={list.fetchNextPage} onAdd={mutate} onOpen={() => setId(7)} />;
  }
  return (
    <Query.QueryClientProvider client={client}>
      <App />
    </Query.QueryClientProvider>
  );
}

function ported(api) {
  Keyed.configure({
    ttl: 0,
    reloadOn: ['mount', 'focus', 'reconnect'],
    retry: 3,
    keepOnError: true,
    onError: (_error, _key, meta) => api.toast(meta.errorMessage),
  });
  function App() {
    const [id, setId] = useState<number>();
    const list = Keyed.useCachePagesState(['todos'], ({ cursor }) => api.page(cursor), {
      first: 0,
      next: (page) => page.next,
    });
    const job = Keyed.useCacheState(id !== undefined && ['job', id], () => api.job(id), {
      poll: (progress) => (progress < 100 ? 1000 : false),
      meta,
    });
    const [add, { status }] = Keyed.useMutation(api.add, { invalidates: [['todos']] });
    const shown = { pages: list.value, isAdded: status === 'success', progress: job.value };
    return <View {...shown} onMore={list.loadNext} onAdd={add} onOpen={() => setId(7)} />;
  }
  return <App />;
}

describe.each([original, ported].map((app) => [app.name, app]))('the %s app', (_, createApp) => {
  let api: ReturnType<typeof createApi>;

  async function clickAndWait(text: RegExp) {
    await click(text);
    await elapse(MINUTE);
  }

  beforeEach(async () => {
    fakeClock();
    api = createApi();
    const warnings = collectWarnings();
    await mount(createApp(api));
    await elapse(MINUTE);
    expect([visibleText(), warnings]).toEqual(['todos: ab; add; job: none', []]);
  });

  it('adds a page, and reloads both after a write and on focus', async () => {
    await clickAndWait(/todos/);
    await clickAndWait(/add/);
    expect(visibleText()).toBe('todos: zabc; added; job: none');
    await step(() => document.dispatchEvent(new Event('visibilitychange', { bubbles: true })));
    await elapse(MINUTE);
    expect(api.page.mock.calls.flat()).toEqual([0, 2, 0, 2, 0, 2]);
  });

  it('polls a job until it is done', async () => {
    await clickAndWait(/job/);
    expect([visibleText(), api.job.mock.calls.flat()]).toEqual([
      'todos: ab; add; job: 100',
      [7, 7],
    ]);
  });

  it('tries a read four times, and shows one toast', async () => {
    // Without jitter the retries take 1, 2 and 4 seconds, and the next poll has yet to begin.
    vi.spyOn(Math, 'random').mockReturnValue(0);
    api.job.mockRejectedValue(failure);
    await click(/job/);
    await elapse(7500);
    expect([api.job.mock.calls.length, api.toast.mock.calls]).toEqual([4, [[meta.errorMessage]]]);
  });

  it('goes on polling a job whose first load failed', async () => {
    for (let times = 0; times < 4; times++) api.job.mockRejectedValueOnce(failure);
    await clickAndWait(/job/);
    expect(visibleText()).toBe('todos: ab; add; job: 100');
  });
});
