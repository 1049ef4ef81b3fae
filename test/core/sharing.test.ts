import { createCache } from 'react-keyed-cache/core';
import { describe, expect, it, vi } from 'vitest';

/** Loads `first`, reloads to `second`, and gives what the store then holds. */
async function reload<Value>(first: unknown, second: Value) {
  const cache = createCache();
  const listener = vi.fn();
  await cache.fetch('k', vi.fn().mockResolvedValueOnce(first).mockResolvedValueOnce(second));
  cache.watch('k', listener);
  await cache.invalidate('k');
  expect(cache.entries()[0]?.status).toBe('success');
  return { value: cache.get('k') as Value, changes: listener.mock.calls.length };
}

class Box {
  constructor(readonly content: number) {}
}

describe('a reload of plain data', () => {
  const board = (title: string) => ({
    owner: { id: 1, score: NaN },
    tasks: [
      { id: 1, title: 'same' },
      { id: 2, title, labels: ['a'] },
    ],
  });

  it('keeps the whole value when it is equal, and tells no watcher', async () => {
    const first = board('a');
    const { value, changes } = await reload(first, board('a'));
    expect(value).toBe(first);
    expect(changes).toBe(0);
  });

  it('keeps each equal subtree, and changes neither answer', async () => {
    const first = board('a');
    const second = board('b');
    const secondOwner = second.owner;
    const { value, changes } = await reload(first, second);
    expect(value).toEqual(board('b'));
    expect(value.owner).toBe(first.owner);
    expect(value.tasks[0]).toBe(first.tasks[0]);
    expect(value.tasks[1]?.labels).toBe(first.tasks[1]?.labels);
    expect(first).toEqual(board('a'));
    expect(second.owner).toBe(secondOwner);
    expect(changes).toBe(1);
  });

  it.each<[string, unknown, unknown]>([
    ['a dropped property', { a: 1, b: 2 }, { a: 1 }],
    ['an added undefined property', { a: 1 }, { a: 1, b: undefined }],
    ['a renamed undefined property', { a: undefined }, { b: undefined }],
    ['a shorter list', [1, 2], [1]],
    ['a longer list', [1], [1, undefined]],
    ['a list turned object', [], {}],
    ['an object turned list', { 0: 'a' }, ['a']],
    ['an object turned null', { a: {} }, { a: null }],
  ])('shows %s', async (_, first, second) => {
    const { value, changes } = await reload(first, second);
    expect(value).toStrictEqual(second);
    expect(changes).toBe(1);
  });

  it('shows a new order of properties, and keeps their values', async () => {
    const first = { ann: { score: 1 }, bob: { score: 2 } };
    const { value, changes } = await reload(first, { bob: { score: 2 }, ann: { score: 1 } });
    expect(Object.keys(value)).toEqual(['bob', 'ann']);
    expect(value.ann).toBe(first.ann);
    expect(changes).toBe(1);
  });

  it('keeps a row whose Dates are equal', async () => {
    const rows = (last: number) => [1, NaN, last].map((time) => ({ due: new Date(time) }));
    const first = rows(2);
    const { value } = await reload(first, rows(3));
    expect(value.map((row) => first.indexOf(row))).toEqual([0, 1, -1]);
    expect(value).toEqual(rows(3));
  });

  it('keeps the reference of a row that moved', async () => {
    const first = [1, 2, 3].map((id) => ({ id, replies: [] }));
    const { value } = await reload(first, first.slice(1));
    expect(value.map((row) => first.indexOf(row))).toEqual([1, 2]);
  });

  it('keeps a __proto__ property as data', async () => {
    const text = (count: number) => `{"__proto__":{"admin":true},"same":{},"count":${count}}`;
    const { value } = await reload(JSON.parse(text(1)), JSON.parse(text(2)));
    expect(JSON.stringify(value)).toBe(text(2));
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(value.admin).toBeUndefined();
  });

  it('keeps a new __proto__ property as data', async () => {
    const { value } = await reload({ same: {} }, JSON.parse('{"__proto__":{},"same":{}}'));
    expect(JSON.stringify(value)).toBe('{"__proto__":{},"same":{}}');
  });
});

describe('a reload of other values', () => {
  it('stores an array with properties of its own, or of a subclass, whole', async () => {
    const counted = Object.assign([1], { total: 2 });
    expect((await reload(Object.assign([1], { total: 1 }), counted)).value).toBe(counted);
    class Rows extends Array {}
    const rows = Rows.from([{ id: 1 }, { id: 3 }]);
    expect((await reload(Rows.from([{ id: 1 }, { id: 2 }]), rows)).value).toBe(rows);
  });

  it('shows a change to a property of an array that also has a hole', async () => {
    const gapped = (total: number) => Object.assign([], { 1: 'a', total });
    expect((await reload(gapped(1), gapped(2))).value.total).toBe(2);
  });

  it('keeps what an array has under a symbol when an item is unchanged', async () => {
    const mark = Symbol('mark');
    const rows = (last: number) => Object.assign([{ id: 1 }, last], { [mark]: 'kept' });
    expect((await reload(rows(1), rows(2))).value[mark]).toBe('kept');
  });

  it('shows a change to a Date that holds more than its time', async () => {
    class ZonedDate extends Date {}
    for (const second of [new ZonedDate(1), Object.assign(new Date(1), { zone: 'UTC' })]) {
      expect((await reload(new Date(1), second)).value).toBe(second);
      const plain = new Date(1);
      expect((await reload(second, plain)).value).toBe(plain);
    }
  });

  it.each<[string, object, object]>([
    ['an object', { id: 1, [Symbol('pending')]: true }, { id: 1 }],
    ['an array', Object.assign([1], { [Symbol('pending')]: true }), [1]],
    ['an array, by name', Object.assign([1], { total: 1 }), [1]],
  ])('drops a mark that only the old value had: %s', async (_, first, second) => {
    expect((await reload(first, second)).value).toBe(second);
  });

  it('shows a change under a symbol', async () => {
    const mark = Symbol('mark');
    expect((await reload({ [mark]: 1 }, { [mark]: 2 })).value[mark]).toBe(2);
  });

  it('visits a child that many parents share a bounded number of times', async () => {
    let visits = 0;
    const doubled = () => {
      let node: object = {
        get leaf() {
          return ++visits > 0;
        },
      };
      for (let level = 0; level < 16; level++) node = { left: node, right: node };
      return node;
    };
    const first = doubled();
    expect((await reload(first, doubled())).value).toBe(first);
    expect(visits).toBeLessThan(100);
  });

  it.each<[string, (content: number) => unknown]>([
    ['a Map', (content) => new Map([['a', content]])],
    ['a Set', (content) => new Set([content])],
    ['a Date', (content) => new Date(content)],
    ['a class instance', (content) => new Box(content)],
    ['a typed array', (content) => Uint8Array.of(content)],
  ])('stores %s whole and reports the change', async (_, make) => {
    const second = make(2);
    expect((await reload(make(1), second)).value).toBe(second);
    const { value, changes } = await reload({ inner: make(1) }, { inner: second });
    expect(value.inner).toBe(second);
    expect(changes).toBe(1);
  });

  it('stores a cycle whole', async () => {
    const ring = (count: number) => {
      const node: Record<string, unknown> = { count };
      return Object.assign(node, { left: node, right: node });
    };
    const second = ring(2);
    const { value, changes } = await reload(ring(1), second);
    expect(value === second).toBe(true);
    expect(changes).toBe(1);
  });

  it('shows a change at the bottom of very deep data', async () => {
    interface Link {
      next?: Link;
      leaf?: number;
    }
    const chain = (leaf: number) => {
      let link: Link = { leaf };
      for (let depth = 0; depth < 50_000; depth++) link = { next: link };
      return link;
    };
    let { value } = await reload(chain(1), chain(2));
    while (value.next) value = value.next;
    expect(value.leaf).toBe(2);
  });
});
