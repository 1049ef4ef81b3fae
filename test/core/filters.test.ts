import { createCache, type Filter, type Key } from 'react-keyed-cache/core';
import { describe, expect, it, vi } from 'vitest';

const keys: Record<string, Key> = {
  root: 'todos',
  one: ['todos', 1],
  notes: ['todos', 1, 'notes'],
  ten: ['todos', 10],
  done: ['todos', { done: true }],
  donePage: ['todos', { done: true, page: 2 }],
  doneCount: ['todos', { done: true, page: 3 }, 'count'],
  open: ['todos', { done: false, page: 2 }],
  archive: 'todos-archive',
  user: ['users', 1],
};

/** A store in which each value is the name of its key, and `one` and `user` are tagged. */
async function filled() {
  const cache = createCache();
  for (const [name, key] of Object.entries(keys)) {
    await cache.fetch(key, () => name, {
      tags: name === 'one' || name === 'user' ? ['first'] : [],
    });
  }
  return cache;
}

const names = (entries: readonly { value: unknown }[]) => entries.map(({ value }) => value).sort();
const isOne = (key: readonly unknown[]) => key[1] === 1;

describe.each<[string, Filter, string[]]>([
  ['a string', 'todos', ['root', 'one', 'notes', 'ten', 'done', 'donePage', 'doneCount', 'open']],
  ['a prefix', ['todos', 1], ['one', 'notes']],
  ['a part of another type', ['todos', '1'], []],
  ['a key longer than any stored', ['users', 1, 'posts'], []],
  ['the empty key', [], Object.keys(keys)],
  ['an object part', ['todos', { done: true }], ['done', 'donePage', 'doneCount']],
  ['an object part, then more', ['todos', { done: true }, 'count'], ['doneCount']],
  ['an object with two properties', ['todos', { page: 2, done: true }], ['donePage']],
  ['an undefined property', ['todos', { page: 2, done: undefined }], ['donePage', 'open']],
  ['an empty object', ['todos', {}], ['done', 'donePage', 'doneCount', 'open']],
  ['a predicate on the key', isOne, ['one', 'notes', 'user']],
  ['a predicate on the info', (_, info) => info.value === 'ten', ['ten']],
  ['{ key }', { key: ['todos', 1] }, ['one', 'notes']],
  ['{ key, exact }', { key: 'todos', exact: true }, ['root']],
  ['{ key, exact } with an object', { key: ['todos', { done: true }], exact: true }, ['done']],
  ['{ key, exact: false }', { key: ['todos', 1], exact: false }, ['one', 'notes']],
  ['{ tag }', { tag: 'first' }, ['one', 'user']],
  ['an unknown tag', { tag: 'none' }, []],
  ['{ key, tag }', { key: 'todos', tag: 'first' }, ['one']],
  ['{ key, exact, tag }', { key: 'todos', exact: true, tag: 'first' }, []],
  ['{ key, predicate }', { key: 'todos', predicate: isOne }, ['one', 'notes']],
  ['{ tag, predicate }', { tag: 'first', predicate: (key) => key[0] === 'users' }, ['user']],
  ['no fields', {}, Object.keys(keys)],
])('%s', (_, filter, expected) => {
  it('chooses the same entries for entries, invalidate and remove', async () => {
    const cache = await filled();
    expect(names(cache.entries(filter))).toEqual([...expected].sort());
    await cache.invalidate(filter);
    expect(names(cache.entries().filter((info) => info.isInvalidated))).toEqual(
      [...expected].sort(),
    );
    cache.remove(filter);
    const rest = Object.keys(keys).filter((name) => !expected.includes(name));
    expect(names(cache.entries())).toEqual(rest.sort());
  });
});

describe('filters', () => {
  it('match everything when left out', async () => {
    const cache = await filled();
    await cache.invalidate();
    expect(names(cache.entries((_, info) => info.isInvalidated))).toEqual(Object.keys(keys).sort());
  });

  it('compare the properties of an object part as keys are compared', () => {
    const cache = createCache();
    cache.set(['k', { since: new Date(1), ids: new Set([1n]), page: 1 }], 'first');
    cache.set(['k', { since: new Date(2), ids: new Set([2n]), page: 1 }], 'second');
    expect(names(cache.entries(['k', { since: new Date(1) }]))).toEqual(['first']);
    expect(names(cache.entries(['k', { ids: new Set([2n]) }]))).toEqual(['second']);
    expect(cache.entries(['k', { page: '1' }])).toEqual([]);
  });

  it('do not take a Date, a Set or an array for an object', () => {
    const cache = createCache();
    for (const part of [new Date(1), new Set([1]), [1], null]) cache.set(['k', part], 1);
    expect(cache.entries(['k', {}])).toEqual([]);
    expect(cache.entries(['k', new Date(2)])).toEqual([]);
  });

  it('hand a predicate a string key as a list', () => {
    const cache = createCache();
    cache.set('a', 1);
    const predicate = vi.fn(() => true);
    cache.entries(predicate);
    expect(predicate).toHaveBeenCalledExactlyOnceWith(['a'], expect.objectContaining({ value: 1 }));
  });

  it.each<[Filter, number]>([
    [{ key: ['todos', 1] }, 2],
    [{ tag: 'first' }, 2],
  ])('ask a predicate only about what %j matches', async (fields, count) => {
    const cache = await filled();
    const predicate = vi.fn(() => true);
    await cache.invalidate({ ...(fields as object), predicate });
    expect(predicate).toHaveBeenCalledTimes(count);
  });

  it('keep children when their parent is removed, and the reverse', async () => {
    const cache = await filled();
    cache.remove({ key: ['todos', 1], exact: true });
    expect(names(cache.entries(['todos', 1]))).toEqual(['notes']);
    cache.set(['users', 1, 'posts'], 'posts');
    cache.remove(['users', 1, 'posts']);
    expect(names(cache.entries('users'))).toEqual(['user']);
  });

  it('refuse an unknown field by name, touching nothing', async () => {
    const cache = await filled();
    const filter = { queryKey: ['todos'] } as never;
    for (const method of ['entries', 'remove', 'cancel', 'invalidate'] as const) {
      const use = async () => cache[method](filter);
      await expect(use()).rejects.toThrow(TypeError);
      await expect(use()).rejects.toThrow(/queryKey/);
    }
    expect(cache.entries((_, info) => !info.isInvalidated)).toHaveLength(10);
  });

  it.each([[5], [true], [null], [{ tag: 5 }], [{ predicate: 'a' }], [{ key: 5 }]])(
    'refuse %j rather than match everything',
    async (filter) => {
      const cache = await filled();
      expect(() => cache.remove(filter as never)).toThrow(TypeError);
      expect(cache.entries()).toHaveLength(10);
    },
  );
});

describe('tags', () => {
  it('can come from the value, and follow it through writes and reloads', async () => {
    const cache = createCache();
    const options = { tags: (owner: string) => [owner] };
    await cache.fetch('k', () => 'a', options);
    expect(cache.entries({ tag: 'a' })[0]?.tags).toEqual(['a']);
    cache.set('k', 'b');
    expect(cache.entries({ tag: 'a' })).toEqual([]);
    expect(cache.entries({ tag: 'b' })).toHaveLength(1);
    await cache.invalidate({ tag: 'b' });
    await cache.fetch('k', () => 'c', options);
    expect(cache.entries({ tag: 'b' })).toEqual([]);
    expect(cache.entries({ tag: 'c' })).toHaveLength(1);
  });

  it('leave with their entry', async () => {
    const cache = await filled();
    cache.remove('users');
    cache.set(['users', 1], 'untagged');
    expect(names(cache.entries({ tag: 'first' }))).toEqual(['one']);
    cache.clear();
    expect(cache.entries({ tag: 'first' })).toEqual([]);
  });
});
