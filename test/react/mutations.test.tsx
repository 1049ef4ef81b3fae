import { renderHook } from '@testing-library/react';
import { StrictMode, type ReactNode } from 'react';
import { cache, CacheProvider, createCache, useCache, useMutation } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { add, COUNT, counter, threeWrites } from '../support/counter';
import { deferred, type Deferred } from '../support/deferred';
import { renderOutsideAct, until } from '../support/outside-act';
import { mount, step, visibleText } from '../support/screen';

const refusal = new Error('refused');
const idle = { isPending: false, value: undefined, error: undefined };
const send = (answer: Deferred<string>) => answer.promise;

function Count({ load }: { load: () => Promise<number> }) {
  return useCache(COUNT, load)[0];
}

describe.each([
  ['plain', undefined],
  ['in StrictMode', StrictMode],
])('useMutation, %s', (_, wrapper) => {
  beforeEach(fakeClock);

  function setUp(options?: Parameters<typeof useMutation<[Deferred<string>], string>>[1]) {
    const hook = renderHook(() => useMutation(send, options), { wrapper });
    const start = async () => {
      const answer = deferred<string>();
      let done!: Promise<string>;
      await step(() => (done = hook.result.current[0](answer)));
      return { ...answer, answer, done };
    };
    return { ...hook, start, state: () => hook.result.current[1] };
  }

  it('goes from idle through pending to a value or an error, and resets', async () => {
    const { start, state } = setUp();
    expect(state()).toMatchObject(idle);
    const first = await start();
    expect(state()).toMatchObject({ ...idle, isPending: true });
    await step(() => first.reject(refusal));
    expect(state()).toMatchObject({ ...idle, error: refusal });
    await expect(first.done).rejects.toBe(refusal);
    const second = await start();
    expect(state()).toMatchObject({ ...idle, isPending: true });
    await step(() => second.resolve('saved'));
    expect(state()).toMatchObject({ ...idle, value: 'saved' });
    await step(state().reset);
    expect(state()).toMatchObject(idle);
  });

  it('is pending until all runs end, and shows the outcome of the latest', async () => {
    const { start, state } = setUp();
    const [first, second] = [await start(), await start()];
    await step(() => second.resolve('second'));
    expect(state().isPending).toBe(true);
    await step(() => first.resolve('first'));
    expect(state()).toMatchObject({ ...idle, value: 'second' });
  });

  it('does not show the outcome of a run that was reset', async () => {
    const { start, state } = setUp();
    const write = await start();
    await step(state().reset);
    await step(() => write.resolve('saved'));
    expect(state()).toMatchObject(idle);
    expect(await write.done).toBe('saved');
  });

  it('passes the arguments to every option, even after unmounting', async () => {
    const options = {
      optimistic: vi.fn(),
      onSuccess: vi.fn(),
      onError: vi.fn(),
      invalidates: vi.fn(() => []),
    };
    const { start, unmount } = setUp(options);
    const [first, second] = [await start(), await start()];
    unmount();
    await step(() => [first.resolve('saved'), second.reject(refusal)]);
    expect(options.optimistic.mock.calls.map(([, arg]) => arg)).toEqual([
      first.answer,
      second.answer,
    ]);
    expect(options.onSuccess).toHaveBeenCalledExactlyOnceWith('saved', first.answer);
    expect(options.invalidates).toHaveBeenCalledExactlyOnceWith('saved', first.answer);
    expect(options.onError).toHaveBeenCalledExactlyOnceWith(refusal, second.answer);
  });

  it('keeps its identities, and runs the latest function', async () => {
    const { result, rerender } = renderHook((label: string) => useMutation(() => label, {}), {
      wrapper,
      initialProps: 'old',
    });
    const before = result.current;
    rerender('new');
    expect(result.current).toBe(before);
    await step(() => before[0]());
    expect(result.current[1].value).toBe('new');
    expect(result.current[0]).toBe(before[0]);
    expect(result.current[1].reset).toBe(before[1].reset);
  });

  it('shows nothing of a run after clear()', async () => {
    const { start, state } = setUp();
    const write = await start();
    await step(() => cache.clear());
    await step(() => write.resolve('private'));
    expect(state()).toMatchObject(idle);
  });
});

describe('optimistic changes on screen', () => {
  beforeEach(fakeClock);

  it.each(threeWrites)('settle in order $order, failing $fails', async ({ order, fails }) => {
    const { load, call, calls } = counter();
    cache.set(COUNT, 0);
    await mount(<Count load={load} />);
    const amounts = [1, 10, 100];
    const writes: Deferred<void>[] = [];
    await step(() => writes.push(...amounts.map((amount) => add(amount))));
    let total = 111;
    for (const index of order) {
      expect([visibleText(), calls.length]).toEqual([String(total), 0]);
      if (fails[index]) total -= amounts[index]!;
      await step(() => writes[index]![fails[index] ? 'reject' : 'resolve'](undefined));
    }
    expect(visibleText()).toBe(String(total));
    await step(() => call(0).resolve(total + 1000));
    expect([visibleText(), calls.length]).toEqual([String(total + 1000), 1]);
  });

  it('reach a reader that mounts during the write, without a load', async () => {
    const { load, calls } = counter();
    add(1);
    await mount(<Count load={load} />);
    expect([visibleText(), calls.length]).toEqual(['1', 0]);
  });

  it('wake a suspended reader, which loads again after a rollback', async () => {
    const { load, call } = counter();
    await mount(<Count load={load} />);
    let write!: Deferred<void>;
    await step(() => (write = add(1)));
    expect(visibleText()).toBe('1');
    await step(() => write.reject(refusal));
    expect(visibleText()).toBe('loading');
    await step(() => call(-1).resolve(7));
    expect(visibleText()).toBe('7');
  });

  it('keep the confirmed value when the reload after a rollback fails too', async () => {
    const { load, call } = counter();
    cache.set(COUNT, 0);
    await mount(<Count load={load} />);
    await step(() => add(1).reject(refusal));
    await step(() => call(0).reject(refusal));
    expect(visibleText()).toBe('0');
  });

  it.each([
    ['stay when their own reload fails', [], '1'],
    ['give way to the boundary when an invalidation fails', [COUNT], 'failed: refused'],
  ])('%s', async (_, invalidates, expected) => {
    silenceCaughtErrors();
    const { load, call } = counter();
    cache.set(COUNT, 0);
    await mount(<Count load={load} />);
    await step(() => add(1, { invalidates }).resolve());
    await step(() => call(0).reject(refusal));
    expect(visibleText()).toBe(expected);
  });

  it('go to the store of the provider', async () => {
    const store = createCache();
    const wrapper = (props: { children: ReactNode }) => <CacheProvider cache={store} {...props} />;
    const { result } = renderHook(
      () => useMutation(send, { optimistic: (draft) => draft.set(COUNT, 1) }),
      { wrapper },
    );
    await step(() => result.current[0](deferred()));
    expect([store.get(COUNT), cache.get(COUNT)]).toEqual([1, undefined]);
    await step(() => store.clear());
  });
});

it('outside act, in StrictMode, a write is pending until its reload lands', async () => {
  const { load, call, calls } = counter();
  const answer = deferred();
  const save = vi.fn(() => answer.promise);
  function Add() {
    const [run, { isPending }] = useMutation(save, {
      optimistic: (draft) => draft.update<number>(COUNT, (old) => old + 1),
    });
    return <button onClick={() => run()}>{isPending ? ' saving' : ''}</button>;
  }
  const page = renderOutsideAct(
    <StrictMode>
      <Boundary>
        <Count load={load} />
        <Add />
      </Boundary>
    </StrictMode>,
  );
  await until(() => call(0).resolve(0));
  await page.shows('0');
  page.click();
  await page.shows('1 saving');
  answer.resolve();
  await until(() => call(1));
  await page.shows('1 saving');
  call(1).resolve(2);
  await page.shows('2');
  expect([save.mock.calls.length, calls.length]).toEqual([1, 2]);
});
