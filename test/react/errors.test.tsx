import { render, renderHook } from '@testing-library/react';
import { StrictMode, type ReactNode } from 'react';
import { cache, CacheProvider, createCache, useCache, type CacheOptions } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock, MINUTE } from '../support/clock';
import { fakeEnvironment } from '../support/environment';
import { failingLoader, versionLoader } from '../support/loader';
import { allForms, KeyedReader, PrivateReader, sharedForms } from '../support/readers';
import { click, elapse, mount, step, visibleText } from '../support/screen';

beforeEach(fakeClock);
beforeEach(silenceCaughtErrors);

const error = new Error('down');

describe.each(allForms)('the %s form', (_, Reader) => {
  /** A reader that shows `v1` in a store of its own, and whose next load fails. */
  async function aboutToFail(options: CacheOptions = {}) {
    const environment = fakeEnvironment();
    const onError = vi.fn();
    const store = createCache({ environment, onError });
    const load = versionLoader();
    const wrapper = (props: { children: ReactNode }) => <CacheProvider cache={store} {...props} />;
    await mount(<Reader load={load} options={options} />, { wrapper });
    load.mockRejectedValueOnce(error);
    return { environment, onError, load };
  }

  it.each([[error], ['text'], [{ status: 500 }]])(
    'throws the very %o that its first load failed with',
    async (reason) => {
      const onError = vi.fn();
      const load = failingLoader(reason);
      render(
        <Boundary onError={onError}>
          <Reader load={load} />
        </Boundary>,
      );
      await step();
      await elapse(MINUTE);
      expect(onError.mock.calls[0]?.[0]).toBe(reason);
      expect(load).toHaveBeenCalledOnce();
    },
  );

  it('fails when the reason is undefined', async () => {
    await mount(<Reader load={failingLoader(undefined)} />);
    expect(visibleText()).toMatch(/^failed/);
  });

  it('loads again on each reset, however soon', async () => {
    const load = versionLoader();
    for (const round of [1, 2, 3]) load.mockRejectedValueOnce(new Error(`round ${round}`));
    await mount(<Reader load={load} />);
    for (const round of [1, 2, 3]) await click(`failed: round ${round}`);
    expect(visibleText()).toBe('v1');
  });

  it('loads again when mounted later, with no user input', async () => {
    const load = versionLoader().mockRejectedValueOnce(error);
    const { unmount } = await mount(<Reader load={load} />);
    expect(visibleText()).toBe('failed: down');
    await unmount();
    await elapse(1000);
    await mount(<Reader load={load} />);
    expect(visibleText()).toBe('v1');
  });

  it('fails and recovers with one load each in StrictMode', async () => {
    const load = versionLoader().mockRejectedValueOnce(error);
    await mount(<Reader load={load} />, { wrapper: StrictMode });
    await click('failed: down');
    expect(visibleText()).toBe('v1');
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('backs off, yet recovers, under a boundary that a timer resets five times a second', async () => {
    const load = failingLoader(error);
    const attempt = (key: number) => (
      <Boundary key={key}>
        <Reader load={load} />
      </Boundary>
    );
    const { update } = await mount(attempt(0));
    for (let reset = 1; reset <= 300 && visibleText() !== 'back'; reset++) {
      if (reset === 75) {
        expect(load.mock.calls.length).toBeLessThan(14);
        load.mockResolvedValue('back');
      }
      await elapse(200);
      await update(attempt(reset));
    }
    expect(visibleText()).toBe('back');
  });

  it('stays suspended while it retries', async () => {
    const load = versionLoader().mockRejectedValueOnce(error);
    await mount(<Reader load={load} options={{ retry: 1, retryDelay: 100 }} />);
    expect(visibleText()).toBe('loading');
    await elapse(100);
    expect(visibleText()).toBe('v1');
  });

  it('throws when a reload fails after an invalidation, and a reset recovers', async () => {
    const { onError } = await aboutToFail();
    await click('v1');
    expect(onError.mock.calls.map(([reason]) => reason)).toEqual([error]);
    await click('failed: down');
    expect(visibleText()).toBe('v2');
  });

  it.each(['expiry', 'focus', 'reconnect'] as const)(
    'keeps its value when a reload on %s fails',
    async (trigger) => {
      const { environment, onError } = await aboutToFail({ ttl: 5000, reloadOn: [trigger] });
      const fire = async () => {
        await elapse(5100);
        if (trigger !== 'expiry') await step(environment[trigger]);
      };
      await fire();
      expect(onError).toHaveBeenCalledOnce();
      expect(visibleText()).toBe('v1');
      await fire();
      expect(visibleText()).toBe('v2');
    },
  );

  it('keeps its value when a reload fails offline, and reloads on reconnect', async () => {
    const { environment, onError } = await aboutToFail();
    environment.disconnect();
    await click('v1');
    await elapse(MINUTE);
    expect(onError).toHaveBeenCalledOnce();
    expect(visibleText()).toBe('v1');
    await step(environment.reconnect);
    expect(visibleText()).toBe('v2');
  });

  it('keeps its value after an invalidation with keepOnError: true', async () => {
    const { onError } = await aboutToFail({ keepOnError: true });
    await click('v1');
    expect(onError).toHaveBeenCalledOnce();
    expect(visibleText()).toBe('v1');
  });

  it('throws after expiry with keepOnError: false', async () => {
    await aboutToFail({ keepOnError: false, ttl: 1000 });
    await elapse(1010);
    expect(visibleText()).toBe('failed: down');
  });

  it('throws offline too with keepOnError: false', async () => {
    const { environment } = await aboutToFail({ keepOnError: false });
    environment.disconnect();
    await click('v1');
    expect(visibleText()).toBe('failed: down');
  });

  it('throws a failed first load even with keepOnError: true', async () => {
    await mount(<Reader load={failingLoader(error)} options={{ keepOnError: true }} />);
    expect(visibleText()).toBe('failed: down');
  });

  it('throws when a sync function fails after an invalidation', async () => {
    const load = vi.fn((): string => 'first');
    await mount(<Reader load={load} />);
    load.mockImplementation(() => {
      throw error;
    });
    await click('first');
    load.mockReturnValue('mended');
    await click('failed: down');
    expect(visibleText()).toBe('mended');
  });
});

describe.each(sharedForms)('the %s form', (_, Reader) => {
  it('makes its own attempt after a failed prefetch', async () => {
    await cache.prefetch(['item', 1], failingLoader(error));
    await mount(<Reader load={versionLoader()} />);
    expect(visibleText()).toBe('v1');
  });

  it('makes its own attempt when a prefetch fails while it waits', async () => {
    void cache.prefetch(['item', 1], failingLoader(error, 10));
    await mount(<Reader load={versionLoader()} />);
    await elapse(10);
    expect(visibleText()).toBe('v1');
  });

  it('keeps a stale value when the reload on mount fails', async () => {
    cache.set(['item', 1], 'stale');
    await elapse(200);
    const load = failingLoader(error);
    await mount(<Reader load={load} options={{ ttl: 100, reloadOn: ['mount'] }} />);
    await elapse(MINUTE);
    expect(visibleText()).toBe('stale');
    expect(load).toHaveBeenCalledOnce();
  });

  it('throws when a value past staleFor cannot be replaced', async () => {
    cache.set(['item', 1], 'too old');
    await elapse(MINUTE);
    const load = failingLoader(error);
    await mount(<Reader load={load} options={{ ttl: 100, staleFor: 100 }} />);
    expect(visibleText()).toBe('failed: down');
    expect(load).toHaveBeenCalledOnce();
  });
});

describe('a failure', () => {
  it('reaches the nearest boundary of each reader, from one load', async () => {
    const load = failingLoader(error);
    const guarded = (key: string) => (
      <Boundary key={key}>
        <KeyedReader load={load} />
      </Boundary>
    );
    await mount([guarded('a'), ' and ', guarded('b')]);
    expect(visibleText()).toBe('failed: down and failed: down');
    expect(load).toHaveBeenCalledOnce();
  });

  it.each([
    ['its key', KeyedReader, ['item', 1]],
    ['no key when private', PrivateReader, undefined],
  ])("of a first load reaches the store's onError once, with %s", async (_, Reader, key) => {
    const onError = vi.fn();
    await mount(
      <CacheProvider cache={createCache({ onError })}>
        <Reader load={failingLoader(error)} />
      </CacheProvider>,
    );
    expect(onError.mock.calls).toEqual([[error, key]]);
  });

  it('gives way to a write', async () => {
    const load = failingLoader(error);
    await mount(<KeyedReader load={load} />);
    await step(() => cache.set(['item', 1], 'written'));
    await click('failed: down');
    expect(visibleText()).toBe('written');
    expect(load).toHaveBeenCalledOnce();
  });

  it('does not reject the promise of invalidate', async () => {
    const load = versionLoader();
    const { result } = renderHook(() => useCache('item', load), { wrapper: Boundary });
    await step();
    load.mockRejectedValueOnce(error);
    const settled = vi.fn();
    await step(() => result.current[1]().then(settled));
    expect(visibleText()).toBe('failed: down');
    expect(settled).toHaveBeenCalledOnce();
  });
});
