import { fireEvent } from '@testing-library/react';
import { cache } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, expect, test, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { change, findHost, lines, mountPanel, panel, select, table } from './panel';

beforeEach(fakeClock);

async function show(value: unknown) {
  cache.set('a', typeof value === 'function' ? () => value : value);
  await mountPanel(<CacheDevtools defaultOpen />);
  select('["a"]');
}

function clickLine(start: string) {
  const index = lines().findIndex((line) => line.startsWith(start));
  fireEvent.click(panel().getByRole('tree').children[index]!);
}

class Point {
  x = 1;
}

test('every kind of value is written so that it can be told apart', async () => {
  await show([
    ...[undefined, null, '1', 1, 1n, -0, NaN, Symbol('s'), function load() {}],
    ...[new Date(0), new Date(NaN), /a/g, new URL('https://example.com/a'), new TypeError('no')],
    ...[new Map([['k', 1]]), new Set([1]), new Uint8Array(2), new Point(), new Array(1)],
    Object.assign(Object.create(null), { 'a b': 1, [Symbol('t')]: 2 }),
    JSON.parse('{"__proto__": 1}'),
  ]);

  expect(
    lines()
      .slice(1)
      .map((line) => line.replace(/^\d+: /, '')),
  ).toEqual([
    ...['undefined', 'null', '"1"', '1', '1n', '-0', 'NaN', 'Symbol(s)', 'function load()'],
    ...['Date(1970-01-01T00:00:00.000Z)', 'Date(invalid)', '/a/g', 'URL(https://example.com/a)'],
    ...['TypeError: no', 'Map {"k": 1}', 'Set {1}', 'Uint8Array [0, 0]', 'Point {x: 1}'],
    ...['[(empty)]', '{"a b": 1, Symbol(t): 2}', '{__proto__: 1}'],
  ]);
});

test('a value of undefined is not shown as no value', async () => {
  await show(undefined);

  expect(lines()).toEqual(['undefined']);
});

test('a cycle is named, and an object that only appears twice is not', async () => {
  const shared = { id: 1 };
  const value: Record<string, unknown> = { left: shared, right: shared };
  value.inner = { outer: value };
  await show(value);

  clickLine('inner');

  expect(lines()).toEqual([
    '{…}',
    'left: {id: 1}',
    'right: {id: 1}',
    'inner: {…}',
    'outer: (circular)',
  ]);
});

test('a huge list opens a hundred items at a time', async () => {
  await show(Array.from({ length: 1_000_000 }, (_, index) => index));
  expect(lines()).toHaveLength(102);

  clickLine('Show more (999,900 left)');

  expect(lines().slice(-2)).toEqual(['199: 199', 'Show more (999,800 left)']);
});

test('huge strings, keys and depths put little text on the page', async () => {
  const text = 'x'.repeat(5_000_000);
  let deep = {};
  for (let depth = 0; depth < 100_000; depth++) deep = { deep };
  cache.set(['long', text], { [text]: text });
  await show({ text, deep });

  clickLine('text');

  expect(lines()).toContain('Show more (4,990,000 left)');
  expect(findHost()!.shadowRoot!.querySelector('div')!.innerHTML.length).toBeLessThan(25_000);
});

test('markup in a key, a tag or a value stays text', async () => {
  const markup = '<img src=x>';
  await cache.fetch(markup, () => ({ [markup]: markup }), { tags: [markup] });
  await mountPanel(<CacheDevtools defaultOpen />);

  select(`["${markup}"]`);

  expect(table('Tags')).toEqual([[markup]]);
  expect(lines()[1]).toBe(`"${markup}": "${markup}"`);
  expect(findHost()!.shadowRoot!.querySelector('img')).toBeNull();
});

test('getters, toJSON and toString are not called, and a revoked proxy does no harm', async () => {
  const spy = vi.fn();
  const { proxy, revoke } = Proxy.revocable({}, {});
  const lazy = Object.defineProperty({ toJSON: spy, toString: spy }, 'total', {
    get: spy,
    enumerable: true,
  });
  revoke();
  await show({ lazy, proxy });

  clickLine('lazy');

  expect(lines().slice(-2)).toEqual(['total: (getter)', 'proxy: (unreadable)']);
  expect(spy).not.toHaveBeenCalled();
});

test('what is open stays open when the value changes', async () => {
  await show({ owner: { id: 1 } });
  clickLine('owner');

  await change(() => cache.set('a', { owner: { id: 2 } }));

  expect(lines()).toEqual(['{…}', 'owner: {…}', 'id: 2']);
});

test('arrow keys open, enter, leave and close a branch', async () => {
  await show({ owner: { id: 1 } });
  const after = (key: string) => {
    fireEvent.keyDown(panel().getByRole('tree'), { key });
    return panel().getByRole('treeitem', { selected: true }).textContent;
  };

  expect(['ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowLeft', 'ArrowLeft'].map(after)).toEqual([
    'owner: {id: 1}',
    'owner: {…}',
    'id: 1',
    'owner: {…}',
    'owner: {id: 1}',
  ]);
});
