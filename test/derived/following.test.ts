import { cache, cached, createCache, derived, loadContext, mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { manualLoader } from '../support/loader';
import { follow, infoOf, serverNumber, sleep, times } from './support';

beforeEach(fakeClock);

async function settle(promise) {
  promise.catch(() => {});
  await advance(100);
  return promise;
}

function countAndTotal(options?) {
  const count = serverNumber('count', options);
  return { count, total: times('total', count, 10) };
}

async function watchedTotal(options?) {
  const { count, total } = countAndTotal(options);
  const watch = follow(total);
  await advance(10);
  return { count, total, ...watch };
}

function diamond(options?) {
  const root = serverNumber('root', options);
  const left = times('left', root, 10);
  const right = derived('right', async (read) => {
    await sleep(20);
    return (await read(root)) * 100;
  });
  const runs: number[][] = [];
  const tip = derived('tip', async (read) => {
    const pair = [await read(left), await read(right)];
    runs.push(pair);
    return pair[0] + pair[1];
  });
  return { root, tip, runs };
}

describe('a watched dependent', () => {
  test('follows an invalidation, which waits for it', async () => {
    const { count, total } = await watchedTotal();
    const causes: string[] = [];
    const stop = cache.subscribe(({ type, key, cause }) => {
      if (type === 'load') causes.push(`${key} ${cause}`);
    });
    count.server.value = 2;

    expect(await settle(count.invalidate().then(() => cache.get(total.key())))).toBe(20);
    expect(causes).toEqual(['count invalidate', 'total input']);
    expect(infoOf(total).inputs).toEqual([['count']]);
    expect(infoOf(count)).not.toHaveProperty('inputs');
    stop();
  });

  test('follows a set and a removal', async () => {
    const { count, seen } = await watchedTotal();
    cache.set(count.key(), 5);
    await advance();
    cache.remove(count.key());
    await advance(10);

    expect(seen).toEqual([10, 50, 10]);
  });

  test('does not run again for an input that came back equal, but does when invalidated itself', async () => {
    const { count, total } = await watchedTotal();
    await settle(count.invalidate());
    expect(total.run).toHaveBeenCalledTimes(1);
    expect(infoOf(total).isInvalidated).toBe(false);

    await settle(total.invalidate());
    expect(total.run).toHaveBeenCalledTimes(2);
    expect(count.load).toHaveBeenCalledTimes(2);
  });

  test('keeps its inputs live, until it is left', async () => {
    const { count, seen, stop } = await watchedTotal({ ttl: 1000, gcTime: 50 });
    count.server.value = 2;
    await advance(1010);
    expect(seen).toEqual([10, 20]);

    stop();
    await advance(5000);
    expect(count.load).toHaveBeenCalledTimes(2);
    expect(infoOf(count)).toBeUndefined();
  });

  test('replaces its inputs at each run, and loads none that it no longer reads', async () => {
    const choice = serverNumber('choice');
    const load = vi.fn(async (id) => `item ${id}`);
    const item = cached('item', load);
    const chosen = derived('chosen', async (read) => read(item, [await read(choice)]));
    await settle(chosen());
    choice.server.value = 2;
    await Promise.all([choice.invalidate(), item.invalidate()]);
    follow(chosen);
    await advance(0);
    await advance(10);

    expect(cache.get(chosen.key())).toBe('item 2');
    expect(infoOf(chosen).inputs).toEqual([['choice'], ['item', 2]]);
    expect(infoOf(item, 1).readers).toBe(0);
    expect(load.mock.calls).toEqual([[1], [2]]);
  });

  test('fails with its input, and recovers with it', async () => {
    const { count, total } = await watchedTotal();
    count.server.value = new Error('down');
    await settle(count.invalidate());
    expect(infoOf(total)).toMatchObject({ status: 'error', error: count.server.value });

    count.server.value = 1;
    await settle(count.invalidate());
    expect(infoOf(total)).toMatchObject({ status: 'success', value: 10 });
  });

  test('gets values under a steady flow of invalidations, and the last one after it', async () => {
    const { count, total } = countAndTotal();
    const { seen } = follow(times('outer', total, 10));
    for (let step = 1; step <= 50; step++) {
      count.server.value = step;
      void count.invalidate();
      await advance(4);
    }
    expect(seen.length).toBeGreaterThan(5);
    await advance(100);
    expect(seen.at(-1)).toBe(5000);
  });
});

describe('an unwatched dependent', () => {
  test.each([
    ['is invalidated', {}, (count) => count.invalidate()],
    ['expires', { ttl: 1000 }, () => advance(1000)],
    ['is evicted', { gcTime: 1000 }, () => advance(1000)],
  ])('follows when next read, if the input of its input %s', async (_, options, act) => {
    const { count, total } = countAndTotal(options);
    const outer = times('outer', total, 10);
    await settle(outer());
    count.server.value = 2;
    await act(count);
    await advance(100);
    expect(count.load).toHaveBeenCalledTimes(1);

    expect(await settle(outer())).toBe(200);
  });

  test('reloads in parallel the inputs that it read in parallel', async () => {
    const inputs = [serverNumber(['n', 1]), serverNumber(['n', 2])];
    const sum = derived('sum', (read) => Promise.all(inputs.map((input) => read(input))));
    await settle(sum());
    await cache.invalidate('n');
    void sum();
    await advance(10);

    expect(infoOf(sum)).toMatchObject({ isLoading: false, isInvalidated: false });
  });
});

describe('a value that is set on a dependent', () => {
  test('lasts until an input changes, even if the dependent was stale', async () => {
    const { count, total } = countAndTotal();
    await settle(total());
    cache.set(count.key(), 2);
    cache.set(total.key(), 99);
    expect(await total()).toBe(99);

    cache.set(count.key(), 3);
    expect(await total()).toBe(30);
  });

  test('is computed again if its inputs are not known yet', async () => {
    const { total } = countAndTotal();
    const { seen } = follow(total);
    cache.set(total.key(), 99);
    await advance(100);

    expect(seen).toEqual([99, 10]);
  });
});

test('a chain does not multiply the retries of a failing input', async () => {
  const own = createCache({ retry: 2, retryDelay: 1 });
  const { count, total } = countAndTotal();
  count.server.value = new Error('down');

  await expect(settle(own.fetch(times('outer', total, 10)))).rejects.toThrow('down');
  expect(count.load).toHaveBeenCalledTimes(3);
});

describe('a diamond', () => {
  test('runs its tip once for each change', async () => {
    const { root, tip, runs } = diamond();
    follow(tip);
    await advance(100);
    root.server.value = 2;
    await settle(root.invalidate());

    expect(runs).toEqual([
      [10, 100],
      [20, 200],
    ]);
  });

  test('never shows its tip an old input with a new one', async () => {
    const { root, tip, runs } = diamond();
    const result = tip();
    await advance(15);
    cache.set(root.key(), 3);

    expect(await settle(result)).toBe(330);
    expect(runs).toEqual([[30, 300]]);
  });

  test('loads a root with a ttl of 0 once for each read', async () => {
    const { root, tip } = diamond({ ttl: 0 });
    expect(await settle(tip())).toBe(110);
    root.server.value = 2;
    expect(await settle(tip())).toBe(220);
    expect(root.load).toHaveBeenCalledTimes(2);
  });
});

describe('read', () => {
  test('gives the confirmed value under an optimistic change', async () => {
    const { count, total } = countAndTotal();
    await settle(count());
    const write = deferred();
    const mutation = mutate(() => write.promise, {
      optimistic: (draft) => draft.set(count.key(), 5),
    });
    expect(await total()).toBe(10);
    write.reject(new Error('refused'));
    await expect(mutation).rejects.toThrow('refused');

    expect(await settle(total())).toBe(10);
  });

  test('uses the store of the load after an await, and takes a key and a function', async () => {
    const own = createCache();
    own.set('n', 7);
    const double = derived('double', async (read) => {
      await sleep(5);
      return (await read('n', () => 0)) * 2;
    });

    expect(await settle(own.fetch(double))).toBe(14);
    expect(cache.entries()).toEqual([]);
  });

  test('aborts an input together with the only load that wants it', async () => {
    const loader = manualLoader();
    const signals: AbortSignal[] = [];
    const outer = derived('outer', (read) => {
      signals.push(loadContext().signal);
      return read('inner', loader.load);
    });
    void outer.prefetch();
    await advance();
    cache.cancel('outer');

    expect([signals[0].aborted, loader.call(0).signal.aborted]).toEqual([true, true]);
    expect(cache.entries()).toEqual([]);
  });

  test('names the keys of a cycle', async () => {
    const step = derived('step', (read, n: number) => read(step, [(n + 1) % 3]));
    const self = derived('self', (read) => read(self));

    await expect(step(0)).rejects.toThrow(
      'cycle: ["step",2] → ["step",0] → ["step",1] → ["step",2]',
    );
    await expect(self()).rejects.toThrow('cycle: ["self"] → ["self"]');
  });

  test('says what is wrong with a misuse', async () => {
    const leak = derived('leak', (read) => ({ read }));
    const { read } = await leak();

    await expect(read('late', () => 1)).rejects.toThrow('after the function of ["leak"]');
    await expect(derived('skip', (read) => read(leak, null))()).rejects.toThrow('cannot skip');
    expect(() => derived('none', undefined)).toThrow('derived() takes a name and a function');
    expect(() => derived('bad', () => 1, { ttl: -1 })).toThrow('Invalid option "ttl"');
  });
});

test('a chain of 5,000 loads, follows and is let go with no stack overflow', async () => {
  const link = derived('link', async (read, n: number) =>
    n ? (await read(link, [n - 1])) + 1 : read('start', () => 0),
  );
  const { seen, stop } = follow(link, 5000);
  await advance();
  cache.set('start', 1);
  await advance();
  await cache.invalidate('start');
  expect(seen).toEqual([5000, 5001, 5000]);

  stop();
  await advance(300_000);
  expect(cache.entries()).toEqual([]);
});

test('a fan of 10,000 follows one input', async () => {
  const leaf = derived('leaf', async (read, n: number) => (await read('hub', () => 0)) + n);
  const leaves = Array.from({ length: 10_000 }, (_, n) => n);
  const sum = derived('sum', async (read) => {
    const values = await Promise.all(leaves.map((n) => read(leaf, [n])));
    return values.reduce((total, value, n) => total + value - n, 0);
  });
  const { seen } = follow(sum);
  await advance();
  cache.set('hub', 1);
  await advance();

  expect(seen).toEqual([0, 10_000]);
});
