import { cache, cached, createCache, loadContext } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';

beforeEach(fakeClock);

describe('a cached function', () => {
  it('loads once for each list of arguments, and passes only those', async () => {
    const load = versionLoader();
    const read = cached('item', load);
    const values = await Promise.all([read(1, { a: 1 }), read(2), read(1, { a: 1 })]);
    expect([...values, await read(2)]).toEqual(['v1', 'v2', 'v1', 'v2']);
    expect(load.mock.calls).toEqual([[1, { a: 1 }], [2]]);
  });

  it('returns a promise even for a sync function', async () => {
    await expect(cached('double', (count: number) => count * 2)(2)).resolves.toBe(4);
  });

  it('stores under its name followed by the arguments', async () => {
    const read = cached(['api', { version: 2 }], versionLoader());
    await read(1);
    expect(read.key(1)).toEqual(['api', { version: 2 }, 1]);
    expect(cache.get(['api', { version: 2 }, 1])).toBe('v1');
    cache.set(read.key(2), 'written');
    expect(await read(2)).toBe('written');
  });

  it('drops trailing undefined arguments, and only those', async () => {
    const read = cached('item', versionLoader());
    expect(read.key(1, undefined, undefined)).toStrictEqual(['item', 1]);
    expect(read.key(undefined, 1)).toStrictEqual(['item', undefined, 1]);
    expect(read.key(null)).toStrictEqual(['item', null]);
    expect([await read(1), await read(1, undefined)]).toEqual(['v1', 'v1']);
  });

  it('receives an argument with toJSON as it was given', async () => {
    const argument = { toJSON: () => 'plain' };
    const load = versionLoader();
    await cached('item', load)(argument);
    expect(load.mock.calls[0]?.[0]).toBe(argument);
  });

  it('invalidates by prefix when given fewer arguments', async () => {
    const read = cached('item', versionLoader());
    await Promise.all([read('a', 1), read('a', 2), read('b', 1)]);
    cache.set('other', 1);
    const invalidated = () => cache.entries((_, info) => info.isInvalidated).length;
    await read.invalidate('a', 1);
    expect(invalidated()).toBe(1);
    await read.invalidate('a', undefined);
    expect(invalidated()).toBe(2);
    await read.invalidate();
    expect(invalidated()).toBe(3);
  });

  it('reloads a watched entry with its own arguments', async () => {
    const load = versionLoader();
    const read = cached('item', load);
    await read(1);
    await read(2);
    onTestFinished(cache.watch(read.key(1), () => {}));
    await read.invalidate();
    expect(load.mock.calls).toEqual([[1], [2], [1]]);
    expect(cache.get(read.key(1))).toBe('v3');
  });

  it('prefetches without a value or a rejection', async () => {
    expect(await cached('item', versionLoader()).prefetch(1)).toBeUndefined();
    expect(cache.get(['item', 1])).toBe('v1');
    const broken = cached('broken', failingLoader('down'));
    await expect(broken.prefetch()).resolves.toBeUndefined();
    await expect(broken()).rejects.toBe('down');
  });

  it('applies its options', async () => {
    const read = cached('item', versionLoader(), { ttl: 100, tags: (value) => [value] });
    await read();
    expect(cache.entries({ tag: 'v1' })).toHaveLength(1);
    await advance(101);
    expect(await read()).toBe('v2');
  });

  it('can be fetched and prefetched into another store', async () => {
    const other = createCache();
    const read = cached('item', versionLoader(), { tags: ['t'] });
    expect(await other.fetch(read, [1])).toBe('v1');
    await other.prefetch(read);
    expect(other.get('item')).toBe('v2');
    expect(other.entries({ tag: 't' })).toHaveLength(2);
    expect(cache.entries()).toEqual([]);
  });

  it('refuses an argument that cannot be part of a key, and arguments not in a list', async () => {
    const load = versionLoader();
    const read = cached('item', load);
    await expect(async () => read(() => 1)).rejects.toThrow(TypeError);
    await expect(async () => cache.fetch(read, 'ab' as never)).rejects.toThrow(TypeError);
    expect(load).not.toHaveBeenCalled();
  });
});

describe('loadContext', () => {
  it('gives the key and signal of the running load', () => {
    const { load, call } = manualLoader();
    void cached('item', load).prefetch(1);
    expect(call(0).key).toEqual(['item', 1]);
    expect(call(0).signal.aborted).toBe(false);
    cache.cancel('item');
    expect(call(0).signal.aborted).toBe(true);
  });

  it('throws after the first await, and says so', async () => {
    const read = cached('item', async () => {
      await Promise.resolve();
      return loadContext();
    });
    await expect(read()).rejects.toThrow(/await/);
  });

  it('throws outside a load, also after one that threw', async () => {
    await cached('item', () => JSON.parse('{')).prefetch();
    expect(() => loadContext()).toThrow(/loadContext/);
  });

  it('belongs to the outer load again after a nested one starts', async () => {
    const inner = cached('inner', () => loadContext().key);
    const outer = cached('outer', () => Promise.all([inner(), loadContext().key]));
    expect(await outer()).toEqual([['inner'], ['outer']]);
  });

  it('works in a retry', async () => {
    const load = vi.fn(async () => loadContext().key).mockRejectedValueOnce('down');
    const fetched = cached('item', load, { retry: 1, retryDelay: 10 })();
    await advance(10);
    expect(await fetched).toEqual(['item']);
  });
});
