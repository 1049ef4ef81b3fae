import { cache, createCache, mutate, type Draft, type EntryOptions } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import { add, COUNT, counter, threeWrites, watch } from '../support/counter';
import { deferred } from '../support/deferred';

beforeEach(fakeClock);

const refusal = new Error('refused');
const info = () => cache.entries(COUNT)[0];
const pending = (optimistic: (draft: Draft) => void) => {
  const answer = deferred();
  return { ...answer, done: mutate(() => answer.promise, { optimistic }) };
};

/** A watched count of 0, with every value it has shown since. */
async function watchedCount(options?: EntryOptions) {
  const loader = counter();
  const first = cache.fetch(COUNT, loader.load, options);
  loader.call(0).resolve(0);
  await first;
  const shown = watch(COUNT);
  await advance();
  return { ...loader, shown };
}

async function answer(settle: () => void) {
  settle();
  await advance();
}

describe('three writes that add 1, 10 and 100', () => {
  it.each(threeWrites)('settle in order $order, failing $fails', async ({ order, fails }) => {
    const { call, calls, shown } = await watchedCount();
    const amounts = [1, 10, 100];
    const writes = amounts.map((amount) => add(amount, { invalidates: [COUNT] }));
    const expected = [1, 11, 111];
    for (const index of order) {
      expect(calls).toHaveLength(1);
      if (fails[index]) expected.push(expected.at(-1)! - amounts[index]!);
      await answer(() => writes[index]![fails[index] ? 'reject' : 'resolve'](undefined));
      expect(shown).toEqual(expected);
    }
    await answer(() => call(1).resolve(expected.at(-1)!));
    const outcomes = await Promise.allSettled(writes.map(({ done }) => done));
    expect(outcomes.map(({ status }) => status === 'rejected')).toEqual(fails);
    expect(shown).toEqual(expected);
    expect(calls).toHaveLength(2);
    expect(info()).toMatchObject({ value: expected.at(-1), isOptimistic: false });
  });
});

describe('layers', () => {
  it('show in get and fetch, and not in the entry info', async () => {
    const { load } = await watchedCount();
    add(1);
    expect([cache.get(COUNT), await cache.fetch(COUNT, load)]).toEqual([1, 1]);
    expect(info()).toMatchObject({ value: 0, isOptimistic: true });
  });

  it('apply in the order they were made, whichever settles first', async () => {
    cache.set('text', '');
    const append = (letter: string) =>
      pending((draft) => draft.set<string>('text', (old) => old + letter));
    const [, b, c] = [append('a'), append('b'), append('c')];
    await answer(c.resolve);
    expect(cache.get('text')).toBe('abc');
    await answer(() => b.reject(refusal));
    expect(cache.get('text')).toBe('ac');
  });

  it('stay on top of a write, whose updater gets the confirmed value', async () => {
    await watchedCount();
    const write = add(1);
    cache.set<number>(COUNT, (old = 0) => old + 50);
    expect(cache.get(COUNT)).toBe(51);
    await answer(() => write.reject(refusal));
    expect(cache.get(COUNT)).toBe(50);
  });

  it('give back the very same value on rollback, before onError runs', async () => {
    const list = [{ id: 1 }];
    cache.set('list', list);
    let seen;
    await mutate(() => Promise.reject(refusal), {
      optimistic: (draft) => draft.set('list', []),
      onError: () => (seen = cache.get('list')),
    }).catch(() => {});
    expect(seen).toBe(list);
  });

  it('keep their references when the reload confirms them', async () => {
    await cache.fetch(
      'list',
      vi
        .fn()
        .mockReturnValueOnce([])
        .mockResolvedValue([{ id: 1 }]),
    );
    watch('list');
    const write = pending((draft) => draft.set('list', [{ id: 1 }]));
    const shown = cache.get('list');
    write.resolve();
    await write.done;
    expect(cache.get('list')).toBe(shown);
  });

  it('may stand on an absent entry, and leave no value on failure', async () => {
    const write = add(1);
    expect(cache.get(COUNT)).toBe(1);
    await answer(() => write.reject(refusal));
    expect(cache.get(COUNT)).toBeUndefined();
  });

  it('hold up the first load of an entry that they leave empty, which could double them', async () => {
    const { getCount, call, calls } = counter();
    const write = pending((draft) => draft.set<number>(COUNT, (old) => old && old + 1));
    const read = getCount();
    await advance();
    expect(calls).toHaveLength(0);
    await answer(write.resolve);
    call(0).resolve(6);
    expect(await read).toBe(6);
  });

  it('reach every match of draft.update, with its key', () => {
    for (const id of [1, 2]) cache.set(['task', id], 'task');
    cache.set('other', 'other');
    pending((draft) => draft.update<string>('task', (old, key) => old + key[1]));
    expect([['task', 1], ['task', 2], 'other'].map((key) => cache.get(key))).toEqual([
      'task1',
      'task2',
      'other',
    ]);
  });

  it('build on earlier changes of the same draft, and show them together', async () => {
    const { shown } = await watchedCount();
    pending((draft) => {
      draft.set(COUNT, 2);
      draft.update<number>(COUNT, (old) => old * 10);
    });
    expect(shown).toEqual([20]);
  });

  it('outlive gcTime and maxEntries while pending, and are freed afterwards', async () => {
    const store = createCache({ gcTime: 10, maxEntries: 1 });
    store.set(COUNT, 5);
    const write = add(1, { cache: store });
    for (const key of ['a', 'b']) store.set(key, key);
    await advance(DAY);
    expect(store.get(COUNT)).toBe(6);
    write.resolve();
    await advance(DAY);
    expect(store.stats().entries).toBe(0);
  });

  it('go with the value on remove', async () => {
    cache.set(COUNT, 5);
    const write = add(1);
    cache.remove(COUNT);
    await answer(write.resolve);
    expect(cache.get(COUNT)).toBeUndefined();
  });
});

describe('an updater that throws', () => {
  it('fails its mutation unsent, and leaves no layer', async () => {
    const { shown, calls } = await watchedCount();
    add(1);
    const [send, onError] = [vi.fn(), vi.fn()];
    const done = mutate(send, {
      onError,
      optimistic: (draft) => {
        draft.set('other', 1);
        draft.set(COUNT, 50);
        draft.set(COUNT, () => {
          throw refusal;
        });
      },
    });
    await expect(done).rejects.toBe(refusal);
    expect([shown, cache.get('other'), calls.length]).toEqual([[1], undefined, 1]);
    expect(send).not.toHaveBeenCalled();
    expect(onError).toHaveBeenCalledExactlyOnceWith(refusal);
  });

  it('is not sent from inside a listener either', async () => {
    const send = vi.fn();
    const optimistic = (draft: Draft) => draft.set('a', () => JSON.parse(''));
    const stop = cache.subscribe(() => void mutate(send, { optimistic }));
    cache.set(COUNT, 0);
    stop();
    await advance();
    expect([send.mock.calls.length, cache.stats().entries]).toEqual([0, 1]);
  });

  it('includes an async one, which is told why', async () => {
    await expect(pending(async (draft) => draft.set(COUNT, 1)).done).rejects.toThrow(/async/);
    expect(cache.get(COUNT)).toBeUndefined();
  });

  it('on a later replay fails its own mutation and no other', async () => {
    await watchedCount();
    const first = add(1);
    const fragile = pending((draft) => {
      draft.set('other', 1);
      draft.set<number>(COUNT, (old) => {
        if (!old) throw refusal;
        return old + 10;
      });
    });
    add(100);
    first.reject(new Error('first'));
    await advance();
    await answer(fragile.resolve);
    await expect(fragile.done).rejects.toBe(refusal);
    expect([cache.get(COUNT), cache.get('other')]).toEqual([100, undefined]);
  });
});

describe('a reload in the middle of a write', () => {
  it.each([0, 1])('that began before it and answers %i is not shown', async (served) => {
    const { call, shown } = await watchedCount();
    const reloaded = cache.invalidate(COUNT);
    await advance();
    const write = add(1);
    await answer(() => call(1).resolve(served));
    await answer(write.resolve);
    await answer(() => call(2).resolve(1));
    await Promise.all([reloaded, write.done]);
    expect(shown).toEqual([1]);
  });

  it('waits, whether an invalidation, a poll or a fetch asks for it', async () => {
    const { call, calls, shown, load } = await watchedCount({ ttl: 100 });
    const write = add(1);
    void cache.invalidate(COUNT);
    await advance(1000);
    const fetched = cache.fetch(COUNT, load);
    await advance();
    expect(calls).toHaveLength(1);
    await answer(write.resolve);
    await answer(() => call(1).resolve(1));
    expect([await fetched, shown, calls.length]).toEqual([1, [1], 2]);
  });

  it('that confirms an earlier write does not double a later one', async () => {
    const { call, shown } = await watchedCount();
    await answer(add(1).resolve);
    const second = add(10);
    await answer(() => call(1).resolve(11));
    await answer(second.resolve);
    await answer(() => call(2).resolve(11));
    expect(shown).toEqual([1, 11]);
  });

  it('does not double the change when it is the first load', async () => {
    const { getCount, call } = counter();
    watch(COUNT);
    void getCount();
    const write = add(1);
    await answer(() => call(0).resolve(1));
    expect(cache.get(COUNT)).toBe(1);
    await answer(write.resolve);
    await answer(() => call(-1).resolve(1));
    expect(info()).toMatchObject({ value: 1, isOptimistic: false });
  });
});

describe('after the last write settles', () => {
  it('the promise waits for the reload', async () => {
    const { call } = await watchedCount();
    const [write, settled] = [add(1), vi.fn()];
    void write.done.then(settled);
    await answer(write.resolve);
    expect(settled).not.toHaveBeenCalled();
    await answer(() => call(1).resolve(7));
    expect([settled.mock.calls.length, cache.get(COUNT)]).toEqual([1, 7]);
  });

  it('an unwatched entry keeps the change until its next read loads', async () => {
    const { getCount, call } = counter();
    cache.set(COUNT, 0);
    const write = add(1);
    write.resolve();
    await write.done;
    expect(cache.get(COUNT)).toBe(1);
    const read = getCount();
    call(0).resolve(7);
    expect(await read).toBe(7);
  });

  it.each(['fails', 'is cancelled'])('a reload that %s brings no old value back', async (fate) => {
    const { call, shown } = await watchedCount();
    const write = add(1);
    await answer(write.resolve);
    await answer(() => (fate === 'fails' ? call(1).reject(refusal) : cache.cancel(COUNT)));
    await write.done;
    expect(shown).toEqual([1]);
  });

  it('a write replaces the changes that succeeded', async () => {
    await watchedCount();
    await answer(add(1).resolve);
    cache.set(COUNT, 1);
    expect(cache.get(COUNT)).toBe(1);
  });
});

describe('a set in onSuccess', () => {
  it.each([1, (old = 0) => old + 1])('replaces the layer of that mutation', async (update) => {
    const { shown } = await watchedCount();
    const write = add(1, { onSuccess: () => cache.set<number>(COUNT, update) });
    add(10);
    await answer(write.resolve);
    expect(shown).toEqual([1, 11]);
    expect(info()?.value).toBe(1);
  });

  it('does not hide the change of another mutation that has succeeded', async () => {
    const { shown } = await watchedCount();
    const first = add(1);
    const second = add(10, { onSuccess: () => cache.set<number>(COUNT, (old = 0) => old + 10) });
    await answer(first.resolve);
    await answer(second.resolve);
    expect(shown).toEqual([1, 11]);
  });
});
