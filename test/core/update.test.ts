import { cache, createCache } from 'react-keyed-cache/core';
import { describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { add, COUNT, watch } from '../support/counter';
import { failingLoader, manualLoader } from '../support/loader';

const failure = new Error('down');
const values = () => cache.entries().map(({ value }) => value);

function fill() {
  for (const id of [1, 2]) cache.set(['item', id], id);
}

describe('update', () => {
  it('changes the matching entries that have a value, and creates none', () => {
    fill();
    cache.set('other', 0);
    void cache.prefetch(['item', 3], manualLoader().load);
    cache.update('item', (old, key) => `${old} at ${key}`);
    cache.update('absent', () => 'made');
    expect(values().sort()).toEqual([0, '1 at item,1', '2 at item,2', undefined]);
  });

  it('leaves an entry alone if it gets the old value or undefined back', () => {
    fill();
    const listener = vi.fn();
    const stop = cache.subscribe(listener);
    cache.update('item', (old) => (old === 1 ? old : undefined));
    stop();
    expect([values(), listener.mock.calls]).toEqual([[1, 2], []]);
  });

  it('tells readers once every entry has changed', () => {
    fill();
    const seen: unknown[] = [];
    const stop = cache.watch(['item', 1], () => seen.push(values()));
    cache.update<number>('item', (old) => old * 10);
    stop();
    expect(seen).toEqual([[10, 20]]);
  });

  it('changes nothing if the updater throws, or if an argument is missing', () => {
    fill();
    const updater = vi.fn().mockReturnValueOnce(10);
    updater.mockImplementation(() => {
      throw failure;
    });
    expect(() => cache.update('item', updater)).toThrow(failure);
    expect(() => cache.update('item', 5)).toThrow(/a filter and a function/);
    expect(() => cache.update(undefined, () => 5)).toThrow(/A filter must be/);
    expect(values()).toEqual([1, 2]);
  });

  it('keeps an invalidated entry stale', async () => {
    fill();
    await cache.invalidate(['item', 1]);
    cache.update('item', () => 0);
    expect(cache.entries().map(({ isInvalidated }) => isInvalidated)).toEqual([true, false]);
  });

  it('goes beneath an optimistic change', async () => {
    cache.set(COUNT, 1);
    const shown = watch(COUNT);
    const write = add(100);
    cache.update<number>(COUNT, (old) => old + 1);
    write.reject(failure);
    await expect(write.done).rejects.toBe(failure);
    expect(shown).toEqual([101, 102, 2]);
  });
});

it("a read's meta reaches the store's onError", async () => {
  const onError = vi.fn();
  const store = createCache({ onError, meta: { message: 'general' } });
  await store.prefetch('a', failingLoader(failure), { meta: { message: 'own' } });
  await store.prefetch('b', failingLoader(failure));
  expect(onError.mock.calls).toEqual([
    [failure, ['a'], { message: 'own' }],
    [failure, ['b'], { message: 'general' }],
  ]);
});

it.each([
  [false, 1],
  [2, 3],
  [(attempt: number) => attempt < 2, 2],
  [undefined, 4],
])('retry: %s makes %i attempts in a store that retries three times', async (retry, attempts) => {
  fakeClock();
  const load = failingLoader(failure);
  void createCache({ retry: 3, onError() {} }).prefetch('a', load, { retry });
  await advance(60_000);
  expect(load).toHaveBeenCalledTimes(attempts);
});
