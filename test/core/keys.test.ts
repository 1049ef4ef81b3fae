import { createCache, type Key } from 'react-keyed-cache/core';
import { describe, expect, it } from 'vitest';

class Money {
  constructor(readonly cents: number) {}
  toJSON() {
    return { cents: this.cents };
  }
}

class Point {
  x = 1;
}

function nested(depth: number) {
  let part: unknown = 1;
  for (let level = 0; level < depth; level++) part = [part];
  return part;
}

const numbers = (length: number) => Array.from({ length }, (_, index) => index);

describe('equal keys share an entry', () => {
  it('a string and a list of that string', () => {
    const cache = createCache();
    cache.set('a', 1);
    expect(cache.get(['a'])).toBe(1);
    cache.set(['a'], 2);
    expect(cache.get('a')).toBe(2);
    expect(cache.entries().map((entry) => entry.key)).toEqual([['a']]);
  });

  it.each<[string, unknown, unknown]>([
    ['NaN', NaN, NaN],
    ['BigInts', 2n ** 70n, 2n ** 70n],
    ['arrays', [1, [2, 'x']], [1, [2, 'x']]],
    ['objects in any order', { a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1 }],
    ['an undefined property and none', { a: 1, b: undefined }, { a: 1 }],
    [
      'large objects in any order',
      Object.fromEntries(numbers(40).map((n) => [`f${n}`, n])),
      Object.fromEntries(numbers(40).map((n) => [`f${39 - n}`, 39 - n])),
    ],
    ['lists of 0 and -0', [0, 1], [-0, 1]],
    ['a nested undefined property and none', [{ a: { b: undefined } }], [{ a: {} }]],
    [
      'objects with and without a prototype',
      Object.assign(Object.create(null), { a: 1 }),
      { a: 1 },
    ],
    ['Dates', new Date(5), new Date(5)],
    ['Maps', new Map([['a', { b: 1 }]]), new Map([['a', { b: 1 }]])],
    [
      'Maps in any order',
      new Map(Object.entries({ a: 1, b: 2 })),
      new Map(Object.entries({ b: 2, a: 1 })),
    ],
    ['Sets in any order', new Set([1, 2n]), new Set([2n, 1])],
    ['URLs', new URL('https://example.com/a?b=1'), new URL('https://example.com/a?b=1')],
    ['URLSearchParams', new URLSearchParams('a=1'), new URLSearchParams({ a: '1' })],
    ['objects with toJSON', new Money(5), new Money(5)],
    ['an object and what its toJSON returns', new Money(5), { cents: 5 }],
  ])('%s', (_, first, second) => {
    const cache = createCache();
    cache.set(['k', first], 'value');
    expect(cache.get(['k', second])).toBe('value');
    expect(cache.entries(['k', second])).toHaveLength(1);
    expect(cache.entries({ key: ['k', second], exact: true })).toHaveLength(1);
  });
});

describe('different keys never share an entry', () => {
  // prettier-ignore
  const parts: unknown[] = [
    1, '1', 1n, '1n', 0, '', false, 'false', true, null, 'null', undefined, 'undefined', NaN, 'NaN',
    Infinity, -Infinity, '__proto__', 'constructor',
    [], '[]', [[]], [1], '[1]', ['1'], [1n], [null], [undefined], [NaN], [1, 2], [2, 1], [12], ['1,2'],
    ['a', 'b'], ['a","b'], ['a,1"b'], { a: 'b', c: 1 }, { a: 'b,1"c1' }, { a1: 1 }, { a: 11 }, [[1], 2], [1, [2]],
    {}, '{}', { a: 1 }, '{"a":1}', '{a:1}', { a: '1' }, { a: 1n }, { a: null }, { a: NaN }, { 0: 1 },
    { a: 1, b: 2 }, { 'a:1,b': 2 }, { 'a":1,"b': 2 }, [['a', 1]], ['a', 1],
    JSON.parse('{"__proto__":1}'), JSON.parse('{"__proto__":{"a":1}}'),
    new Date(1), new Date(2), new Date(NaN), new Date(1).toJSON(),
    new Set(), new Set([1]), new Set([2]), new Set(['1']), new Set([['a', 1]]),
    new Map(), new Map([['a', 1]]), new Map([['a', 2]]), new Map([[1, 'a']]),
    new URL('https://example.com/a'), new URL('https://example.com/b'), 'https://example.com/a',
    new URLSearchParams('a=1'), new URLSearchParams('a=2'), new URLSearchParams('a=1&a=2'), 'a=1',
    new Money(1), new Money(2),
  ];

  it.each<[string, (part: unknown) => Key]>([
    ['as a part', (part) => ['k', part]],
    ['inside an array', (part) => ['k', [part]]],
    ['inside an object', (part) => ['k', { part }]],
    ['inside a Set', (part) => ['k', new Set([part])]],
  ])('%s', (_, keyOf) => {
    const cache = createCache();
    parts.forEach((part, index) => cache.set(keyOf(part), index));
    expect(parts.map((part) => cache.get(keyOf(part)))).toEqual(numbers(parts.length));
    for (const [index, part] of parts.entries()) {
      const matches = cache.entries({ key: keyOf(part), exact: true });
      expect(matches.map((entry) => entry.value)).toEqual([index]);
    }
  });

  it('however the parts are split', () => {
    const cache = createCache();
    const keys: Key[] = [
      'a',
      ['a', 'b'],
      'a,b',
      'ab',
      [['a', 'b']],
      ['a', ['b']],
      ['a', undefined],
    ];
    keys.forEach((key, index) => cache.set(key, index));
    expect(keys.map((key) => cache.get(key))).toEqual(numbers(keys.length));
  });
});

describe('changing a key after use', () => {
  const make = () => ({
    list: [1],
    date: new Date(1),
    set: new Set([1]),
    map: new Map([[1, 1]]),
    url: new URL('https://example.com/a'),
    query: new URLSearchParams('a=1'),
  });

  it('leaves the stored key as it was', () => {
    const cache = createCache();
    const part = make();
    const key: unknown[] = ['k', part];
    cache.set(key, 'value');
    part.list.push(2);
    part.date.setTime(2);
    part.set.add(2);
    part.map.set(2, 2);
    part.url.pathname = '/b';
    part.query.set('a', '2');
    expect(cache.get(key)).toBeUndefined();
    key.push('more');
    expect(cache.get(['k', make()])).toBe('value');
    const stored = cache.entries()[0]!.key;
    expect(stored).toEqual(['k', make()]);
    expect(cache.get(stored)).toBe('value');
  });

  it('leaves a stored key of primitives as it was', () => {
    const cache = createCache();
    const key = ['k', 1];
    cache.set(key, 'value');
    key[1] = 2;
    expect(cache.entries()[0]?.key).toEqual(['k', 1]);
    cache.remove(['k', 1]);
    expect(cache.stats().entries).toBe(0);
  });
});

describe('a key that cannot be compared', () => {
  const cycle: Record<string, unknown> = {};
  cycle.self = cycle;

  it.each<[string, unknown]>([
    ['a function', () => 1],
    ['a symbol', Symbol('s')],
    ['a class instance', new Point()],
    ['a RegExp', /a/],
    ['a promise', Promise.resolve()],
    ['a cycle', cycle],
    ['nesting past 32', nested(34)],
    ['nesting that would overflow the stack', nested(50_000)],
    ['more than 100,000 values', numbers(100_001)],
    ['more than 10,000,000 characters', 'x'.repeat(10_000_001)],
  ])('%s is refused by position', (_, part) => {
    const cache = createCache();
    expect(() => cache.set(['k', 'x', part], 1)).toThrow(TypeError);
    expect(() => cache.set(['k', 'x', part], 1)).toThrow(/\[2\]/);
    expect(() => cache.set(['k', { where: part }], 1)).toThrow(/\[1\].*where/);
    expect(() => cache.get(['k', 'x', part])).toThrow(TypeError);
    expect(() => cache.entries(['k', 'x', part])).toThrow(TypeError);
    expect(cache.stats().entries).toBe(0);
  });

  it('is refused when shared branches would expand to a billion values', () => {
    let part: unknown = 1;
    for (let level = 0; level < 30; level++) part = [part, part];
    expect(() => createCache().set(['k', part], 1)).toThrow(TypeError);
  });

  it('is refused when the key itself has more than 100,000 parts', () => {
    expect(() => createCache().set(numbers(100_001), 1)).toThrow(TypeError);
  });

  it('is refused when it is one long string, with the limit in the message', () => {
    expect(() => createCache().set('x'.repeat(10_000_001), 1)).toThrow(
      /^key\[0\] is past the limit of 10,000,000 characters/,
    );
  });

  it('is refused when toJSON never reaches plain data', () => {
    const endless = (): object => ({ toJSON: endless });
    expect(() => createCache().set(['k', endless()], 1)).toThrow(TypeError);
  });

  it.each([[1], [undefined], [{ id: 1 }], [true]])('%j is not a key at all', (key) => {
    expect(() => createCache().set(key as never, 1)).toThrow(TypeError);
    expect(() => createCache().set(key as never, 1)).toThrow(/key/i);
  });
});

describe('a key within the limits', () => {
  const shared = { a: 1 };

  it.each<[string, Key]>([
    ['nested 31 deep', ['k', nested(31)]],
    ['holding 99,000 values', ['k', numbers(99_000)]],
    ['holding 20,000 UUIDs', ['k', { ids: numbers(20_000).map(() => crypto.randomUUID()) }]],
    ['of 10,000,000 characters', ['k', ['x'.repeat(9_999_999)]]],
    ['of 20,000 parts', numbers(20_000)],
    ['holding one object twice', ['k', { first: shared, second: shared }]],
  ])('%s can be written, read and removed', (_, key) => {
    const cache = createCache();
    cache.set(key, 1);
    expect(cache.get(key)).toBe(1);
    cache.remove(key.slice(0, 1));
    expect(cache.get(key)).toBeUndefined();
  });
});
