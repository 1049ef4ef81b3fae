import { cache, createCache, mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { add, COUNT, watch } from '../support/counter';
import { deferred } from '../support/deferred';
import { manualLoader, versionLoader } from '../support/loader';
import { silenceLog } from '../support/log';

beforeEach(fakeClock);

const refusal = new Error('refused');
const refuse = () => Promise.reject(refusal);
const raise = () => {
  throw refusal;
};
const invalidated = () => cache.entries((_, info) => info.isInvalidated).map(({ key }) => key);

describe('mutate', () => {
  it('runs at once and resolves with the result', async () => {
    const send = vi.fn(async () => 'saved');
    const done = mutate(send);
    expect(send).toHaveBeenCalledExactlyOnceWith();
    expect(await done).toBe('saved');
    expect(await mutate(() => 'sync')).toBe('sync');
  });

  it.each([refuse, raise])('rejects with the original error', async (send) => {
    const [onSuccess, onError] = [vi.fn(), vi.fn()];
    await expect(mutate(send, { onSuccess, onError })).rejects.toBe(refusal);
    expect(onError).toHaveBeenCalledExactlyOnceWith(refusal);
    expect(onSuccess).not.toHaveBeenCalled();
  });

  it('raises no unhandled rejection when its promise is ignored', async ({ onTestFinished }) => {
    const unhandled = vi.fn();
    process.on('unhandledRejection', unhandled);
    onTestFinished(() => void process.off('unhandledRejection', unhandled));
    void mutate(refuse);
    void mutate(refuse, { queue: 'a' });
    void mutate(() => 1, { optimistic: raise });
    await advance(10);
    expect(unhandled).not.toHaveBeenCalled();
  });

  it('works on the store it is given', async () => {
    const other = createCache();
    other.set(COUNT, 0);
    cache.set(COUNT, 0);
    add(1, { cache: other });
    expect([other.get(COUNT), cache.get(COUNT)]).toEqual([1, 0]);
    other.clear();
  });

  it('tells the store of a failure', async () => {
    const onError = vi.fn();
    await mutate(refuse, { cache: createCache({ onError }) }).catch(() => {});
    expect(onError).toHaveBeenCalledExactlyOnceWith(refusal, undefined);
  });

  it.each([
    ['invalidates', 'tasks'],
    ['invalidates', { tag: 'tasks' }],
    ['optimistic', 1],
    ['onSuccess', 'log'],
    ['onError', {}],
    ['queue', 1],
  ])('refuses a wrong %s before sending anything', async (name, value) => {
    const send = vi.fn();
    const attempt = async () => mutate(send, { [name]: value });
    await expect(attempt()).rejects.toThrow(new RegExp(name));
    await expect(attempt()).rejects.toBeInstanceOf(TypeError);
    expect(send).not.toHaveBeenCalled();
  });

  it('refuses a promise in place of the function', async () => {
    const attempt = async () => mutate(Promise.resolve() as never);
    await expect(attempt()).rejects.toThrow(/mutation.*function/i);
  });

  it('refuses a bad filter before sending anything', async () => {
    const send = vi.fn();
    const attempt = async () => mutate(send, { invalidates: [{ tags: 'a' } as never] });
    await expect(attempt()).rejects.toThrow(/tags/);
    expect(send).not.toHaveBeenCalled();
  });
});

describe('invalidates', () => {
  beforeEach(() => {
    for (const key of ['a', 'b', 'c']) cache.set([key, 1], key);
  });

  it('applies each filter on success', async () => {
    await mutate(() => 1, { invalidates: ['a', (key) => key[0] === 'c'] });
    expect(invalidated()).toEqual([
      ['a', 1],
      ['c', 1],
    ]);
  });

  it('may be derived from the result', async () => {
    await mutate(() => 'b', { invalidates: (result) => [[result]] });
    expect(invalidated()).toEqual([['b', 1]]);
  });

  it('does nothing on failure, or with an empty list', async () => {
    await mutate(refuse, { invalidates: ['a'] }).catch(() => {});
    await mutate(() => 1, { invalidates: [] });
    expect(invalidated()).toEqual([]);
  });

  it('does not take a missing filter to mean everything', async () => {
    const log = silenceLog();
    await mutate(() => 1, { invalidates: () => [undefined as never] });
    expect(String(log.mock.calls[0])).toMatch(/invalidates/);
    expect(invalidated()).toEqual([]);
  });

  it('reloads once for overlapping filters, and resolves when that has landed', async () => {
    const { load, call, calls } = manualLoader();
    void cache.fetch('list', load);
    call(0).resolve('old');
    watch('list');
    await advance();
    const settled = vi.fn();
    void mutate(() => 'saved', { invalidates: ['list', { key: 'list' }] }).then(settled);
    await advance();
    expect(settled).not.toHaveBeenCalled();
    call(1).resolve('new');
    await advance();
    expect(settled).toHaveBeenCalledWith('saved');
    expect(calls).toHaveLength(2);
  });

  it('still resolves when the reload fails', async () => {
    await cache.fetch('list', versionLoader().mockResolvedValueOnce('old').mockRejectedValue(1));
    watch('list');
    expect(await mutate(() => 'saved', { invalidates: ['list'] })).toBe('saved');
  });
});

describe('a callback that throws', () => {
  it.each(['onSuccess', 'invalidates'])('in %s is logged and undoes nothing', async (name) => {
    const [log, onError] = [silenceLog(), vi.fn()];
    cache.set(COUNT, 0);
    const write = add(1, { onError, [name]: raise });
    write.resolve();
    await write.done;
    expect(cache.get(COUNT)).toBe(1);
    expect(log).toHaveBeenCalledExactlyOnceWith(refusal);
    expect(onError).not.toHaveBeenCalled();
  });

  it('in onError does not replace the error', async () => {
    silenceLog();
    const onError = () => JSON.parse('');
    await expect(mutate(refuse, { onError })).rejects.toBe(refusal);
  });

  it('later, as an async function, is logged too', async () => {
    const log = silenceLog();
    await mutate(() => 1, { onSuccess: refuse });
    await advance();
    expect(log).toHaveBeenCalledExactlyOnceWith(refusal);
  });
});

describe('a queue', () => {
  function enqueue(queue = 'saves') {
    const answer = deferred();
    const send = vi.fn(() => answer.promise);
    return { ...answer, send, done: mutate(send, { queue }) };
  }
  const sent = (...writes: ReturnType<typeof enqueue>[]) =>
    writes.map(({ send }) => send.mock.calls.length);

  it('sends one at a time, in order, past a failure', async () => {
    const writes = [enqueue(), enqueue(), enqueue()] as const;
    expect(sent(...writes, enqueue('other'))).toEqual([1, 0, 0, 1]);
    writes[0].reject(refusal);
    await advance();
    expect(sent(...writes)).toEqual([1, 1, 0]);
    writes[1].resolve();
    await advance();
    expect(sent(...writes, enqueue())).toEqual([1, 1, 1, 0]);
  });

  it('sends at once when it has emptied', async () => {
    await mutate(() => 1, { queue: 'saves' });
    expect(sent(enqueue())).toEqual([1]);
  });

  it('keeps its order when a waiting mutation fails early', async () => {
    const first = enqueue();
    void mutate(() => 1, { queue: 'saves', optimistic: raise });
    const third = enqueue();
    await advance();
    expect(sent(first, third)).toEqual([1, 0]);
    first.resolve();
    await advance();
    expect(sent(third)).toEqual([1]);
  });

  it('shows the changes of waiting mutations, and does not wait for reloads', async () => {
    await cache.fetch(COUNT, vi.fn().mockReturnValueOnce(0).mockResolvedValue(11));
    watch(COUNT);
    const writes = [add(1, { queue: 'saves' }), add(10, { queue: 'saves' })];
    expect(cache.get(COUNT)).toBe(11);
    for (const write of writes) write.resolve();
    await Promise.all(writes.map(({ done }) => done));
    expect(cache.entries()[0]).toMatchObject({ value: 11, isOptimistic: false });
  });

  it('belongs to one store', () => {
    enqueue();
    const send = vi.fn();
    void mutate(send, { queue: 'saves', cache: createCache() });
    expect(send).toHaveBeenCalledOnce();
  });

  it('never sends what waited when the store is cleared, and starts afresh', async () => {
    const [first, second] = [enqueue(), enqueue()];
    cache.clear();
    const [third, fourth] = [enqueue(), enqueue()];
    first.resolve();
    await expect(second.done).rejects.toMatchObject({ name: 'AbortError' });
    await advance();
    expect(sent(second, third, fourth, enqueue())).toEqual([0, 1, 0, 0]);
  });
});

describe('clear() during a mutation', () => {
  it.each(['resolve', 'reject'] as const)('rejects it and ignores a late %s', async (settle) => {
    const [onSuccess, onError, listener] = [vi.fn(), vi.fn(), vi.fn()];
    cache.set(COUNT, 0);
    const write = add(1, { onSuccess, onError, invalidates: [COUNT] });
    cache.clear();
    await expect(write.done).rejects.toMatchObject({ name: 'AbortError' });
    expect(cache.get(COUNT)).toBeUndefined();
    cache.set(COUNT, 50);
    const stop = cache.subscribe(listener);
    write[settle](undefined);
    await advance();
    stop();
    expect(cache.get(COUNT)).toBe(50);
    for (const spy of [onSuccess, onError, listener]) expect(spy).not.toHaveBeenCalled();
  });

  it('rejects one that waits for its reloads', async () => {
    const load = vi.fn().mockReturnValueOnce(0).mockReturnValue(deferred().promise);
    await cache.fetch(COUNT, load);
    watch(COUNT);
    const write = add(1);
    write.resolve();
    await advance();
    cache.clear();
    await expect(write.done).rejects.toMatchObject({ name: 'AbortError' });
    expect(cache.get(COUNT)).toBeUndefined();
  });

  it('may come from its own onSuccess, as in a logout', async () => {
    cache.set(COUNT, 0);
    const write = add(1, { onSuccess: () => cache.clear(), invalidates: [COUNT] });
    write.resolve();
    await expect(write.done).resolves.toBeUndefined();
    expect(cache.entries()).toEqual([]);
  });

  it('keeps the original error when it comes from an onError', async () => {
    const store = createCache({ onError: () => store.clear() });
    await expect(mutate(refuse, { cache: store })).rejects.toBe(refusal);
    await expect(mutate(refuse, { onError: () => cache.clear() })).rejects.toBe(refusal);
  });

  it('leaves no timer and no entry behind', async () => {
    add(1);
    cache.clear();
    await advance();
    expect([vi.getTimerCount(), cache.stats().entries]).toEqual([0, 0]);
  });
});
