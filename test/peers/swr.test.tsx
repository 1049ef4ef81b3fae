// Backs what docs/migrating.md says of SWR.
import { act, renderHook } from '@testing-library/react';
import type { ReactNode } from 'react';
import useSWR, { preload, SWRConfig, useSWRConfig } from 'swr';
import useSWRImmutable from 'swr/immutable';
import useSWRInfinite from 'swr/infinite';
import useSWRMutation from 'swr/mutation';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Boundary } from '../support/boundary';
import { DAY, fakeClock, MINUTE } from '../support/clock';
import { deferred } from '../support/deferred';
import { failingLoader, versionLoader } from '../support/loader';
import { pause } from '../support/outside-act';
import { elapse, step, visibleText } from '../support/screen';

const failure = new Error('down');
let tests = 0;
// SWR's default cache outlives a test, so each has a key of its own.
let key: string;

beforeEach(() => {
  fakeClock();
  key = `item ${++tests}`;
});

async function run<Result>(useSubject: (id: number) => Result, wrapper = Plain) {
  const hook = renderHook(useSubject, { wrapper, initialProps: 1 });
  await elapse(50);
  return hook;
}

function Plain({ children }: { children: ReactNode }) {
  return <Boundary>{children}</Boundary>;
}

async function fire(event: string) {
  await elapse(10_000);
  window.dispatchEvent(new Event(event));
  // SWR defers the event with the real `setTimeout`, so a later real timer runs after that one.
  await act(() => pause(5));
  await elapse(50);
}

describe('the calls', () => {
  it('useSWR passes the key, reports progress and keeps previous data', async () => {
    const load = versionLoader(100);
    const { result, rerender } = await run((id) => ({
      ...useSWR([key, id], load, { keepPreviousData: true }),
    }));
    expect(result.current).toMatchObject({ isLoading: true, isValidating: true });
    expect(load).toHaveBeenCalledWith([key, 1]);
    await elapse(100);
    await step(() => result.current.mutate());
    expect(result.current).toMatchObject({ isLoading: false, isValidating: true });
    rerender(2);
    expect(result.current.data).toBe('v1');
  });

  it('suspense suspends', async () => {
    await run(() => useSWR(key, versionLoader(100), { suspense: true }));
    expect(visibleText()).toBe('loading');
  });

  it('a null key skips, and refreshInterval polls', async () => {
    const [skipped, polled] = [versionLoader(), versionLoader()];
    await run(() => [useSWR(null, skipped), useSWR(key, polled, { refreshInterval: 5000 })]);
    await elapse(11_000);
    expect([skipped.mock.calls.length, polled.mock.calls.length]).toEqual([0, 3]);
  });

  it.each([undefined, false, 0, ''])('the key %j skips too', async (falsy) => {
    const load = versionLoader();
    await run(() => useSWR(falsy, load));
    expect(load).not.toHaveBeenCalled();
  });

  it('a function as refreshInterval gets the data', async () => {
    const load = versionLoader();
    const refreshInterval = (data) => (data === 'v2' ? 0 : 5000);
    await run(() => useSWR(key, load, { refreshInterval }).data);
    await elapse(MINUTE);
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('a mount within dedupingInterval loads nothing, and its end starts no load', async () => {
    const load = versionLoader();
    const useItem = () => useSWR(key, load, { dedupingInterval: MINUTE }).data;
    await run(useItem);
    await elapse(MINUTE / 2);
    await run(useItem);
    await elapse(MINUTE);
    expect(load).toHaveBeenCalledOnce();
    expect((await run(useItem)).result.current).toBe('v2');
  });

  it('errorRetryCount counts the attempts after the first', async () => {
    const load = failingLoader(failure);
    await run(() => useSWR(key, load, { errorRetryCount: 3 }));
    await elapse(DAY);
    expect(load).toHaveBeenCalledTimes(4);
  });

  it('useSWRImmutable takes a preload and does not reload', async () => {
    const load = versionLoader();
    void preload(key, load);
    const { result } = await run(() => useSWRImmutable(key, load).data);
    await fire('focus');
    expect([result.current, load.mock.calls.length]).toEqual(['v1', 1]);
  });

  it('SWRConfig sets defaults, and fallbackData is shown but not stored', async () => {
    const fetcher = versionLoader(100);
    const { result } = await run(
      () => [useSWR(key, { fallbackData: 'seed' }).data, useSWRConfig().cache.get(key)?.data],
      ({ children }) => <SWRConfig value={{ fetcher }}>{children}</SWRConfig>,
    );
    expect([result.current, fetcher.mock.calls.length]).toEqual([['seed', undefined], 1]);
  });

  it('useSWRInfinite adds a page with setSize', async () => {
    const { result } = await run(() => ({
      ...useSWRInfinite(
        (index) => [key, index] as const,
        async ([, index]) => index,
      ),
    }));
    await step(() => result.current.setSize(2));
    expect(result.current.data).toEqual([0, 1]);
  });

  it('mutate matches one key or a predicate, and writes', async () => {
    const load = versionLoader();
    const { result } = await run(() => ({ ...useSWRConfig(), data: useSWR([key, 1], load).data }));
    const { mutate } = result.current;
    await step(() => mutate([key]));
    expect(result.current.data).toBe('v1');
    await step(() => mutate([key, 1]));
    await step(() => mutate((other) => Array.isArray(other) && other[0] === key));
    expect(result.current.data).toBe('v3');
    await step(() => mutate([key, 1], 'set', { revalidate: false }));
    expect(result.current.data).toBe('set');
  });

  it('useSWRMutation shows optimisticData, rolls it back and reloads its key', async () => {
    const answers = [deferred(), deferred()];
    const load = versionLoader();
    const { result } = await run(() => ({
      data: useSWR(key, load).data,
      write: useSWRMutation(key, (_: string, { arg }: { arg: number }) => answers[arg]!.promise),
    }));
    const trigger = (index: number) =>
      result.current.write.trigger(index, { optimisticData: 'hoped' }).catch(() => {});
    await step(() => trigger(0));
    expect(result.current.data).toBe('hoped');
    await step(answers[0]!.resolve);
    expect(result.current.data).toBe('v2');
    load.mockReturnValue(deferred<string>().promise);
    await step(() => trigger(1));
    await step(() => answers[1]!.reject(failure));
    expect(result.current.data).toBe('v2');
  });
});

describe('the defaults', () => {
  it('data reloads on mount after two seconds, on focus and on reconnect', async () => {
    const load = versionLoader();
    const useItem = () => useSWR(key, load).data;
    const { result } = await run(useItem);
    await elapse(1800);
    await run(useItem);
    expect(result.current).toBe('v1');
    await elapse(200);
    await run(useItem);
    await fire('focus');
    await fire('online');
    await elapse(10 * MINUTE);
    expect(result.current).toBe('v4');
  });

  it('a failure is retried with no limit set', async () => {
    const load = failingLoader(failure);
    const { result } = await run(() => [useSWR(key, load), useSWRConfig().errorRetryCount]);
    await elapse(DAY);
    expect(load.mock.calls.length).toBeGreaterThan(30);
    expect(result.current[1]).toBeUndefined();
  });

  it('a failed reload after mutate keeps the data, even with Suspense', async () => {
    const load = failingLoader(failure).mockResolvedValueOnce('old');
    await run(() => useSWR(key, load));
    const { result } = await run(() => ({
      ...useSWR(key, load, { suspense: true, revalidateIfStale: false }),
    }));
    await step(() => result.current.mutate());
    expect(result.current).toMatchObject({ data: 'old', error: failure });
    expect(visibleText()).toBe('');
  });

  it('unused data is kept', async () => {
    const { result, unmount } = await run(() => ({
      ...useSWRConfig(),
      data: useSWR(key, versionLoader()).data,
    }));
    unmount();
    await elapse(30 * DAY);
    expect(result.current.cache.get(key)?.data).toBe('v1');
  });

  it('a first load is sent while offline, and undefined is no error', async () => {
    onTestFinished(() => void window.dispatchEvent(new Event('online')));
    await fire('offline');
    const load = vi.fn(async () => undefined);
    const { result } = await run(() => ({ ...useSWR(key, load) }));
    expect(load).toHaveBeenCalledOnce();
    expect(result.current).toMatchObject({ error: undefined, isLoading: false });
  });
});
