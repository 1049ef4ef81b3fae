import { cached, createCache } from 'react-keyed-cache/core';
import { describe, expect, it, vi } from 'vitest';

const badEntryOptions: [string, unknown][] = [
  ...['ttl', 'staleFor', 'gcTime', 'retry', 'retryDelay'].flatMap((name) =>
    [-1, NaN, '5', true].map((value): [string, unknown] => [name, value]),
  ),
  ['reloadOn', 'focus'],
  ['reloadOn', ['blur']],
  ['tags', 'a'],
  ['tags', [1]],
  ['keepOnError', 'yes'],
];

async function expectRefusal(action: () => unknown, name: string) {
  const attempt = async () => action();
  await expect(attempt()).rejects.toThrow(TypeError);
  await expect(attempt()).rejects.toThrow(new RegExp(`\\b${name}\\b`));
}

describe('a bad option is a TypeError that names it', () => {
  it.each(badEntryOptions)('%s: %o', async (name, value) => {
    const options = { [name]: value };
    const load = vi.fn();
    await expectRefusal(() => createCache(options), name);
    await expectRefusal(() => createCache().fetch('k', load, options), name);
    await expectRefusal(() => cached('k', load, options), name);
    expect(load).not.toHaveBeenCalled();
  });

  it.each<[string, unknown]>([
    ['maxEntries', -1],
    ['maxEntries', NaN],
    ['maxEntries', '5'],
    ['onError', 'log'],
    ['environment', 'native'],
    ['environment', {}],
  ])('%s: %o, on a store', async (name, value) => {
    await expectRefusal(() => createCache({ [name]: value }), name);
  });
});

describe('options', () => {
  it.each([0, Infinity, undefined])('may be %s', async (value) => {
    const options = { ttl: value, staleFor: value, gcTime: value, retry: value };
    const cache = createCache({ ...options, maxEntries: value });
    expect(await cache.fetch('k', () => 1, options)).toBe(1);
  });

  it('that are undefined fall back to those of the store', async () => {
    const cache = createCache({ ttl: 500, tags: ['store'] });
    await cache.fetch('k', () => 1, { ttl: undefined, tags: undefined });
    const { expiresAt, updatedAt, tags } = cache.entries()[0]!;
    expect([expiresAt - updatedAt, tags]).toEqual([500, ['store']]);
  });

  it('a loader that is no function is a TypeError', async () => {
    await expectRefusal(() => createCache().fetch('k', Promise.resolve(1) as never), 'function');
    await expectRefusal(() => cached('k', undefined as never), 'function');
  });
});
