// Backs what docs/migrating.md says of TanStack Query.
import {
  focusManager,
  infiniteQueryOptions,
  keepPreviousData,
  MutationCache,
  onlineManager,
  QueryCache,
  QueryClient,
  QueryClientProvider,
  queryOptions,
  skipToken,
  useInfiniteQuery,
  useIsFetching,
  useMutation,
  useQueries,
  useQuery,
  useSuspenseInfiniteQuery,
  useSuspenseQueries,
  useSuspenseQuery,
} from '@tanstack/react-query';
import { renderHook } from '@testing-library/react';
import type { ReactNode } from 'react';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { deferred } from '../support/deferred';
import { failingLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';
import { elapse, step, visibleText } from '../support/screen';

const queryKey = ['item', 1];
const failure = new Error('down');
let client: QueryClient;

beforeEach(() => {
  fakeClock();
  client = new QueryClient();
});

async function run<Result>(useSubject: (id: number) => Result) {
  const wrapper = ({ children }: { children: ReactNode }) => (
    <QueryClientProvider client={client}>
      <Boundary>{children}</Boundary>
    </QueryClientProvider>
  );
  const hook = renderHook(useSubject, { wrapper, initialProps: 1 });
  await elapse(1);
  return hook;
}

async function act(action: () => unknown) {
  await step(action);
  await elapse(1);
}

describe('the calls', () => {
  it('useSuspenseQuery and useSuspenseQueries suspend, and take queryOptions', async () => {
    const item = (id: number) =>
      queryOptions({ queryKey: ['item', id], queryFn: versionLoader(10) });
    const [first, second, third] = [item(1), item(2), item(3)];
    const one = await run(() => useSuspenseQuery(first).data);
    const all = await run(() => useSuspenseQueries({ queries: [second, third] }));
    expect(visibleText()).toBe('loadingloading');
    await elapse(20);
    expect([one.result.current, ...all.result.current.map(({ data }) => data)]).toEqual(
      Array(3).fill('v1'),
    );
  });

  it('useQuery reports progress, keeps previous data, and useIsFetching counts it', async () => {
    const queryFn = versionLoader(10);
    const { result, rerender } = await run((id) => ({
      ...useQuery({ queryKey: [id], queryFn, placeholderData: keepPreviousData }),
      count: useIsFetching(),
    }));
    expect(result.current).toMatchObject({ status: 'pending', isFetching: true, count: 1 });
    await elapse(20);
    rerender(2);
    expect(result.current).toMatchObject({ status: 'success', data: 'v1', isFetching: true });
  });

  it('enabled and skipToken skip; initialData, staleTime and select apply', async () => {
    const queryFn = versionLoader();
    const select = (text: string) => text.length;
    const { result } = await run(() => [
      useQuery({ queryKey: ['a'], queryFn, enabled: false }).data,
      useQuery({ queryKey: ['b'], queryFn: skipToken }).data,
      useQuery({ queryKey: ['c'], queryFn, initialData: 'abc', staleTime: MINUTE, select }).data,
    ]);
    expect([result.current, queryFn.mock.calls]).toEqual([[undefined, undefined, 3], []]);
  });

  it('refetchInterval polls', async () => {
    const queryFn = versionLoader();
    await run(() => useQuery({ queryKey, queryFn, refetchInterval: 100 }));
    await elapse(250);
    expect(queryFn).toHaveBeenCalledTimes(3);
  });

  it('useInfiniteQuery stores pages beside their parameters', async () => {
    const { result } = await run(() =>
      useInfiniteQuery({
        queryKey,
        queryFn: async ({ pageParam }) => pageParam,
        initialPageParam: 1,
        getNextPageParam: (page) => page + 1,
      }),
    );
    await act(result.current.fetchNextPage);
    expect(client.getQueryData(queryKey)).toEqual({ pages: [1, 2], pageParams: [1, 2] });
  });

  it('the client reads, writes, invalidates by prefix, cancels and removes', async () => {
    const queryFn = versionLoader();
    await client.prefetchQuery({ queryKey, queryFn });
    expect(await client.fetchQuery({ queryKey, queryFn })).toBe('v2');
    client.setQueryData(queryKey, 'set');
    await client.invalidateQueries({ queryKey: ['item'] });
    expect(client.getQueryState(queryKey)?.isInvalidated).toBe(true);
    void client.prefetchQuery({ queryKey, queryFn });
    await client.cancelQueries({ queryKey });
    expect(client.getQueryData(queryKey)).toBe('set');
    client.removeQueries({ queryKey });
    expect(client.getQueryData(queryKey)).toBeUndefined();
    client.setQueryData(queryKey, 'set');
    client.clear();
    expect(client.getQueryData(queryKey)).toBeUndefined();
  });

  it('mutations of one scope are sent one at a time, and mutateAsync rejects', async () => {
    const first = deferred();
    const mutationFn = vi.fn(() => first.promise);
    const { result } = await run(() => useMutation({ mutationFn, scope: { id: 'saves' } }));
    const caught = vi.fn();
    await act(() => [result.current.mutateAsync().catch(caught), result.current.mutate()]);
    expect(mutationFn).toHaveBeenCalledOnce();
    await act(() => first.reject(failure));
    expect([mutationFn.mock.calls.length, caught.mock.calls]).toEqual([2, [[failure]]]);
  });

  it('restoring a snapshot from onMutate also undoes a later pending change', async () => {
    client.setQueryData(queryKey, 0);
    const first = deferred();
    const { result } = await run(() =>
      useMutation({
        mutationFn: (amount: number) => (amount === 1 ? first : deferred()).promise,
        onMutate(amount) {
          const before = client.getQueryData<number>(queryKey)!;
          client.setQueryData(queryKey, before + amount);
          return before;
        },
        onError: (_error, _amount, before) => client.setQueryData(queryKey, before),
      }),
    );
    for (const amount of [1, 10]) await act(() => result.current.mutate(amount));
    expect(client.getQueryData(queryKey)).toBe(11);
    await act(() => first.reject(failure));
    expect(client.getQueryData(queryKey)).toBe(0);
  });
});

describe('the options and states', () => {
  it('a disabled query is pending, returns what is cached, and loads on refetch', async () => {
    const queryFn = versionLoader();
    client.setQueryData(['cached'], 'old');
    const { result } = await run(() =>
      useQueries({
        queries: ['cached', 'absent'].map((key) => ({ queryKey: [key], queryFn, enabled: false })),
      }).map((query) => ({ ...query })),
    );
    expect(result.current).toMatchObject([{ data: 'old' }, { isPending: true, isLoading: false }]);
    await act(result.current[1].refetch);
    expect(result.current[1]).toMatchObject({ isSuccess: true, data: 'v1' });
  });

  it('placeholderData is marked and not stored; refetchOnWindowFocus turns off', async () => {
    const options = { queryFn: versionLoader(10), refetchOnWindowFocus: false };
    const { result } = await run(() => ({
      ...useQuery({ queryKey, ...options, placeholderData: 'soon' }),
    }));
    expect(result.current).toMatchObject({ data: 'soon', isPlaceholderData: true });
    expect(client.getQueryData(queryKey)).toBeUndefined();
    await elapse(20);
    await act(() => [false, undefined].forEach((isFocused) => focusManager.setFocused(isFocused)));
    expect(options.queryFn).toHaveBeenCalledOnce();
  });

  it('a function as refetchInterval gets the query, and stops with false', async () => {
    const queryFn = versionLoader();
    const refetchInterval = (query) => query.state.data !== 'v3' && 100;
    await run(() => useQuery({ queryKey, queryFn, refetchInterval }));
    await elapse(MINUTE);
    expect(queryFn).toHaveBeenCalledTimes(3);
  });

  it.each([
    [3, [0, 1, 2, 3]],
    [(count) => count < 3, [0, 1, 2, 3]],
    [false, [0]],
  ])('retry: %s and retryDelay count failures as %j', async (retry, counts) => {
    const [queryFn, retryDelay] = [failingLoader(failure), vi.fn((_count) => 10)];
    const { result } = await run(
      () => useQuery({ queryKey, queryFn, retry, retryDelay }).failureCount,
    );
    await elapse(MINUTE);
    expect(retryDelay.mock.calls.map(([count]) => count)).toEqual(counts);
    expect([result.current, queryFn.mock.calls.length]).toEqual([counts.length, counts.length]);
  });

  it('a failed reload is an error beside the data', async () => {
    const queryFn = failingLoader(failure).mockResolvedValueOnce('old');
    const { result } = await run(() => ({ ...useQuery({ queryKey, queryFn, retry: false }) }));
    await act(result.current.refetch);
    expect(result.current).toMatchObject({ status: 'error', isError: true, data: 'old' });
  });

  it("meta reaches the caches' onError", async () => {
    const seen = [];
    client = new QueryClient({
      queryCache: new QueryCache({ onError: (_, query) => seen.push(query.meta) }),
      mutationCache: new MutationCache({ onError: (...args) => seen.push(args[3].meta) }),
    });
    const fail = failingLoader(failure);
    const { result } = await run(() => useMutation({ mutationFn: fail, meta: { from: 'write' } }));
    await client.query({ queryKey, queryFn: fail, meta: { from: 'read' } }).catch(() => {});
    await act(result.current.mutate);
    expect(seen).toEqual([{ from: 'read' }, { from: 'write' }]);
  });

  it('query, infiniteQuery and setQueriesData', async () => {
    const queryFn = versionLoader();
    await client.query({ queryKey, queryFn });
    await client.invalidateQueries();
    expect(await client.query({ queryKey, queryFn, staleTime: 'static' })).toBe('v1');
    expect(await client.ensureQueryData({ queryKey, queryFn })).toBe('v1');
    client.setQueriesData({ queryKey: ['item'] }, (old) => `${old}!`);
    expect(client.getQueryData(queryKey)).toBe('v1!');

    const list = infiniteQueryOptions({
      queryKey: ['list'],
      queryFn: versionLoader(),
      staleTime: MINUTE,
      initialPageParam: 0,
      getNextPageParam: () => 1,
    });
    expect(await client.infiniteQuery(list)).toEqual(await client.fetchInfiniteQuery(list));
    const { result } = await run(() => ({ ...useSuspenseInfiniteQuery(list) }));
    expect(result.current).toMatchObject({ hasNextPage: true, isFetchingNextPage: false });
  });

  it("a call's own callbacks are dropped after an unmount, and onSettled is not", async () => {
    const [onSettled, onSuccess] = [vi.fn(), vi.fn()];
    const mutationFn = versionLoader(10);
    const { result, unmount } = await run(() => useMutation({ mutationFn, onSettled }));
    await act(() => result.current.mutate('a', { onSuccess }));
    await elapse(20);
    expect(result.current).toMatchObject({ isSuccess: true, data: 'v1', variables: 'a' });
    await act(() => result.current.mutate('b', { onSuccess }));
    unmount();
    await elapse(20);
    expect(onSuccess).toHaveBeenCalledOnce();
    expect(onSettled.mock.lastCall.slice(0, 3)).toEqual(['v2', null, 'b']);
  });
});

describe('the defaults', () => {
  it('data is stale at once: it reloads on mount, focus and reconnect, not by itself', async () => {
    const queryFn = versionLoader();
    const { result } = await run(() => useQuery({ queryKey, queryFn }).data);
    await elapse(10 * MINUTE);
    expect(result.current).toBe('v1');
    await run(() => useQuery({ queryKey, queryFn }));
    await act(() => [false, undefined].map((value) => focusManager.setFocused(value)));
    await act(() => [false, true].map((value) => onlineManager.setOnline(value)));
    expect(result.current).toBe('v4');
  });

  it("the window's focus event starts no reload, and the tab becoming visible does", async () => {
    const queryFn = versionLoader();
    await run(() => useQuery({ queryKey, queryFn }));
    await act(() => window.dispatchEvent(new Event('focus')));
    expect(queryFn).toHaveBeenCalledOnce();
    await act(() => window.dispatchEvent(new Event('visibilitychange')));
    expect(queryFn).toHaveBeenCalledTimes(2);
  });

  it('the end of staleTime starts no reload', async () => {
    const queryFn = versionLoader();
    await run(() => useQuery({ queryKey, queryFn, staleTime: 100 }));
    await elapse(MINUTE);
    expect(queryFn).toHaveBeenCalledOnce();
  });

  it('a failure is retried three times', async () => {
    const queryFn = failingLoader(failure);
    const { result } = await run(() => useQuery({ queryKey, queryFn }).error);
    await elapse(10 * MINUTE);
    expect([result.current, queryFn.mock.calls.length]).toEqual([failure, 4]);
  });

  it('a failed reload after an invalidation keeps the data, even with Suspense', async () => {
    const queryFn = failingLoader(failure).mockResolvedValueOnce('old');
    const { result } = await run(() => ({ ...useSuspenseQuery({ queryKey, queryFn }) }));
    await act(() => client.invalidateQueries());
    await elapse(MINUTE);
    expect(result.current).toMatchObject({ data: 'old', error: failure });
    expect(visibleText()).toBe('');
  });

  it('unused data is dropped after five minutes', async () => {
    (await run(() => useQuery({ queryKey, queryFn: versionLoader() }))).unmount();
    await elapse(5 * MINUTE - 10);
    expect(client.getQueryData(queryKey)).toBe('v1');
    await elapse(20);
    expect(client.getQueryData(queryKey)).toBeUndefined();
  });

  it('queries and mutations wait while offline', async () => {
    onlineManager.setOnline(false);
    onTestFinished(() => onlineManager.setOnline(true));
    const send = versionLoader();
    await run(() => useQuery({ queryKey, queryFn: send }));
    const { result } = await run(() => useMutation({ mutationFn: () => send() }));
    await act(() => result.current.mutate());
    expect(send).not.toHaveBeenCalled();
    await act(() => onlineManager.setOnline(true));
    expect(send).toHaveBeenCalledTimes(2);
  });

  it('a result of undefined is an error', async () => {
    silenceLog();
    await expect(client.fetchQuery({ queryKey, queryFn: () => undefined })).rejects.toThrow();
  });
});
