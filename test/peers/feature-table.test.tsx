// Backs the README's table of features, with a `describe` for each row. The first row, on what all
// three have, is backed by swr.test.tsx and tanstack-query.test.tsx.
import * as Query from '@tanstack/react-query';
import { render, screen } from '@testing-library/react';
import type { ReactNode } from 'react';
import * as Keyed from 'react-keyed-cache';
import useSWR, { SWRConfig, useSWRConfig } from 'swr';
import useSWRMutation from 'swr/mutation';
import useSWRSubscription from 'swr/subscription';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { deferred } from '../support/deferred';
import { failingLoader, versionLoader } from '../support/loader';
import { elapse, step, visibleText } from '../support/screen';

const failure = new Error('down');
let client: Query.QueryClient;
let swr: ReturnType<typeof useSWRConfig>;

beforeEach(() => {
  fakeClock();
  client = new Query.QueryClient();
});

function Providers({ children }: { children: ReactNode }) {
  return (
    <Query.QueryClientProvider client={client}>
      <SWRConfig value={{ provider: () => new Map() }}>{children}</SWRConfig>
    </Query.QueryClientProvider>
  );
}

/** Shows what a hook returns, with an empty cache for each library. */
async function show(useText: () => unknown, wrap = (text: ReactNode) => text) {
  function Text() {
    swr = useSWRConfig();
    return String(useText());
  }
  // SWR suspends through `use`, which React resumes only if the render began in an async `act`.
  await step(() => render(<Boundary>{wrap(<Text />)}</Boundary>, { wrapper: Providers }));
  await elapse(50);
}

/** Acts, and returns the text on screen once all has settled. */
async function textAfter(action: () => unknown) {
  await step(action);
  for (const wait of [1000, MINUTE]) await elapse(wait);
  return visibleText();
}

/** Each library's way to read and invalidate. */
const libraries = {
  'react-keyed-cache': {
    useRead: (key, load) => Keyed.useCacheState(key, load).value,
    invalidate: (key) => Keyed.invalidate(key),
    invalidateIf: (test) => Keyed.invalidate(test),
  },
  'TanStack Query': {
    useRead: (queryKey, queryFn) => Query.useQuery({ queryKey, queryFn }).data,
    invalidate: (queryKey) => client.invalidateQueries({ queryKey }),
    invalidateIf: (test) => client.invalidateQueries({ predicate: (each) => test(each.queryKey) }),
  },
  SWR: {
    useRead: (key, load) => useSWR(key, load).data,
    invalidate: (key) => swr.mutate(key),
    invalidateIf: (test) => swr.mutate(test),
  },
};

describe('invalidating by prefix and by predicate', () => {
  it.each([
    ['react-keyed-cache', 'v2', 'v3'],
    ['TanStack Query', 'v2', 'v3'],
    ['SWR', 'v1', 'v2'],
  ])('%s shows %s, then %s', async (name, afterPrefix, afterPredicate) => {
    const { useRead, invalidate, invalidateIf } = libraries[name];
    const load = versionLoader();
    await show(() => useRead(['todo', 1], load));
    expect(await textAfter(() => invalidate(['todo']))).toBe(afterPrefix);
    expect(await textAfter(() => invalidateIf((key) => key[1] === 1))).toBe(afterPredicate);
  });
});

describe('an invalidation during the first load', () => {
  it.each([
    ['react-keyed-cache', 'v2'],
    ['TanStack Query', 'v1'],
    ['SWR', 'v2'],
  ])('leaves %s with %s', async (name, text) => {
    const { useRead, invalidate } = libraries[name];
    const load = versionLoader(500);
    await show(() => useRead(['todo'], load));
    expect([visibleText(), load.mock.calls.length]).toEqual(['undefined', 1]);
    expect(await textAfter(() => invalidate(['todo']))).toBe(text);
  });
});

describe('resetting a plain error boundary', () => {
  /** Fails a first load, and returns its function, which works from now on. */
  async function failOnce(useText, wrap?) {
    silenceCaughtErrors();
    const load = failingLoader(failure, 10);
    await show(() => useText(load), wrap);
    await elapse(2000);
    expect(visibleText()).toBe('failed: down');
    load.mockResolvedValue('loaded');
  }
  async function textAfterReset() {
    await step(() => screen.getByText('failed: down').click());
    await elapse(1000);
    return visibleText();
  }

  it('loads again in react-keyed-cache', async () => {
    await failOnce((load) => Keyed.useCache('todo', load)[0]);
    expect(await textAfterReset()).toBe('loaded');
  });

  it('loads again in TanStack Query only after the reset of QueryErrorResetBoundary', async () => {
    let resetQueries;
    await failOnce(
      (queryFn) => Query.useSuspenseQuery({ queryKey: ['todo'], queryFn, retry: false }).data,
      (text) => (
        <Query.QueryErrorResetBoundary>
          {({ reset }) => (resetQueries = reset) && <Boundary>{text}</Boundary>}
        </Query.QueryErrorResetBoundary>
      ),
    );
    expect(await textAfterReset()).toBe('failed: down');
    resetQueries();
    expect(await textAfterReset()).toBe('loaded');
  });

  it('loads again in SWR only after mutate has cleared the key', async () => {
    await failOnce((load) => useSWR('todo', load, { suspense: true }).data);
    expect(await textAfterReset()).toBe('failed: down');
    await step(() => swr.mutate('todo', undefined));
    expect(await textAfterReset()).toBe('loaded');
  });
});

// TanStack Query has no rollback of its own: see `onMutate` in tanstack-query.test.tsx.
describe('one of two pending optimistic updates fails', () => {
  const optimistically = {
    'react-keyed-cache': (send, amount) =>
      Keyed.mutate(send, { optimistic: (draft) => draft.set(['sum'], (old) => old + amount) }),
    SWR: (send, amount) =>
      swr.mutate(['sum'], send(), { optimisticData: (_, shown) => shown + amount }),
  };

  it.each([
    ['react-keyed-cache', 1, '110'],
    ['react-keyed-cache', 10, '101'],
    ['SWR', 1, '111'],
    ['SWR', 10, '100'],
  ])('%s, when the +%i of 100 + 1 + 10 fails, shows %s', async (name, failing, text) => {
    const answers = { 1: deferred(), 10: deferred() };
    const { useRead } = libraries[name];
    await show(() => useRead(['sum'], async () => 100));
    for (const amount of [1, 10]) {
      await step(() => optimistically[name](() => answers[amount].promise, amount).catch(() => {}));
    }
    expect(visibleText()).toBe('111');
    expect(await textAfter(() => answers[failing].reject(failure))).toBe(text);
  });
});

describe('one record in a list and in a detail', () => {
  const loadTask = async () => ({ id: 1, title: 'old' });
  const loadTasks = async () => [await loadTask()];
  const renamed = { id: 1, title: 'new' };

  it('changes in both with an entity', async () => {
    const Task = Keyed.entity('task');
    const options = { entities: (value) => [Task.in(value)] };
    await show(() => [
      Keyed.useCacheState(['task'], loadTask, options).value?.title,
      Keyed.useCacheState(['tasks'], loadTasks, options).value?.[0].title,
    ]);
    expect(await textAfter(() => Keyed.cache.set(['task'], renamed))).toBe('new,new');
  });

  it.each([
    ['TanStack Query', (key, value) => client.setQueryData(key, value)],
    ['SWR', (key, value) => swr.mutate(key, value, { revalidate: false })],
  ])('has to be written to each key in %s', async (name, write) => {
    const { useRead } = libraries[name];
    await show(() => [
      useRead(['task'], loadTask)?.title,
      useRead(['tasks'], loadTasks)?.[0].title,
    ]);
    expect(await textAfter(() => write(['task'], renamed))).toBe('new,old');
    expect(await textAfter(() => write(['tasks'], [renamed]))).toBe('new,new');
  });
});

describe('a value that arrives in chunks', () => {
  async function* chunks() {
    yield 'a';
    await new Promise((resolve) => setTimeout(resolve, 500));
    yield 'b';
  }
  const getText = Keyed.streamed('text', chunks, { initial: '', reduce: (all, one) => all + one });
  const queryFn = Query.experimental_streamedQuery({ streamFn: chunks });
  function subscribe(_key, { next }) {
    void (async () => {
      for await (const chunk of chunks()) next(null, (text = '') => text + chunk);
    })();
    return () => {};
  }

  it.each([
    ['streamed', () => Keyed.useCacheState(getText).value],
    ['streamedQuery', () => Query.useQuery({ queryKey: ['text'], queryFn }).data?.join('')],
    ['useSWRSubscription', () => useSWRSubscription('text', subscribe).data],
  ])('shows as it comes with %s', async (_, useText) => {
    await show(useText);
    expect(visibleText()).toBe('a');
    await elapse(1000);
    expect(visibleText()).toBe('ab');
  });
});

// The outbox's side is in test/outbox, and TanStack Query's waiting reads in tanstack-query.test.tsx.
describe('while offline', () => {
  beforeEach(() => {
    const onLine = vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(false);
    onTestFinished(() => {
      onLine.mockRestore();
      window.dispatchEvent(new Event('online'));
    });
  });

  it.each([
    ['react-keyed-cache', (send) => Keyed.useMutation(send)[0]],
    ['SWR', (send) => useSWRMutation('save', send, { throwOnError: false }).trigger],
  ])('%s sends a first load and a write at once', async (name, useWrite) => {
    const [load, send] = [versionLoader(), versionLoader()];
    const { useRead } = libraries[name];
    let write;
    await show(() => [useRead(['todo'], load), (write = useWrite(send))][0]);
    await step(() => window.dispatchEvent(new Event('offline')));
    await step(write);
    expect([visibleText(), send.mock.calls.length]).toEqual(['v1', 1]);
  });

  it('TanStack Query holds a write, which another client can restore and send', async () => {
    const mutationFn = versionLoader();
    Query.onlineManager.setOnline(false);
    onTestFinished(() => Query.onlineManager.setOnline(true));
    void new Query.MutationObserver(client, { mutationKey: ['save'], mutationFn }).mutate('milk');
    await step();
    const stored = JSON.stringify(Query.dehydrate(client));
    expect(mutationFn).not.toHaveBeenCalled();

    const reloaded = new Query.QueryClient({ defaultOptions: { mutations: { mutationFn } } });
    Query.hydrate(reloaded, JSON.parse(stored));
    Query.onlineManager.setOnline(true);
    await step(() => reloaded.resumePausedMutations());
    expect(mutationFn.mock.calls.map(([title]) => title)).toEqual(['milk']);
  });
});

describe('a default function for all keys', () => {
  it('is a queryFn among the defaults in TanStack Query', async () => {
    client.setDefaultOptions({ queries: { queryFn: async ({ queryKey }) => `got ${queryKey}` } });
    await show(() => Query.useQuery({ queryKey: ['todo'] }).data);
    expect(visibleText()).toBe('got todo');
  });

  it('is the fetcher of SWRConfig', async () => {
    const value = { fetcher: async (key) => `got ${key}` };
    await show(
      () => useSWR('todo').data,
      (text) => <SWRConfig value={value}>{text}</SWRConfig>,
    );
    expect(visibleText()).toBe('got todo');
  });

  it('does not exist in react-keyed-cache', async () => {
    silenceCaughtErrors();
    await show(() => Keyed.useCacheState('todo').value);
    expect(visibleText()).toContain('failed: Expected a key and a function');
  });
});
