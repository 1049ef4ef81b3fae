import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { createCache } from 'react-keyed-cache/core';
import { expect, it } from 'vitest';
import { isFields } from './parts';

type Container = Record<string, unknown>;

const isContainer = (value: unknown): value is Container => Array.isArray(value) || isFields(value);

class Point {
  constructor(readonly x: number) {}
}

const primitive = fc.constantFrom<unknown>(0, -0, 1, 1n, NaN, '', 'a', null, undefined, true);
const opaque = fc
  .tuple(fc.nat(3), fc.nat(1))
  .map(([kind, x]) => [new Date(x), new Map([[x, x]]), new Set([x]), new Point(x)][kind]);
const name = fc.constantFrom('a', 'b', '0', 'length', '__proto__', 'constructor');

const { data } = fc.letrec<{ data: unknown }>((tie) => ({
  data: fc.oneof(
    { maxDepth: 4, depthSize: 'medium' },
    fc.oneof({ weight: 8, arbitrary: primitive }, opaque),
    fc.array(tie('data'), { maxLength: 4 }),
    fc.array(fc.tuple(name, tie('data')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));
const edit = fc.record({
  at: fc.nat(25),
  kind: fc.constantFrom('replace', 'drop', 'add', 'reverse'),
  data,
});
type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

/** Copies the plain part of a value, with edits at the nodes of those numbers, and freezes it. */
function copy(root: unknown, edits: Edit[] = []): unknown {
  let count = 0;
  const visit = (value: unknown): unknown => {
    const at = count++;
    const here = edits.find((each) => each.at === at);
    if (here?.kind === 'replace') return copy(here.data);
    if (value instanceof Date) return new Date(value);
    if (!isContainer(value)) return value;
    const fields = Object.entries(value).map(([key, child]) => [key, visit(child)]);
    if (here?.kind === 'drop') fields.pop();
    if (here?.kind === 'reverse') fields.reverse();
    if (here?.kind === 'add') fields.push(['added', copy(here.data)]);
    return Object.freeze(
      Array.isArray(value) ? fields.map(([, child]) => child) : Object.fromEntries(fields),
    );
  };
  return visit(root);
}

/** Equal plain data in the same order, and equal Dates. Everything else compares by identity. */
function isSameData(left: unknown, right: unknown): boolean {
  if (left instanceof Date && right instanceof Date) return +left === +right;
  if (!isContainer(left) || !isContainer(right)) return Object.is(left, right);
  const names = Object.keys(left);
  return (
    Array.isArray(left) === Array.isArray(right) &&
    isDeepStrictEqual(names, Object.keys(right)) &&
    names.every((each) => isSameData(left[each], right[each]))
  );
}

/** Lists the subtrees of `next` that are unchanged, as what `old` and `result` hold in their place. */
function unchanged(old: unknown, next: unknown, result: unknown): Array<[unknown, unknown]> {
  if (!isContainer(old) || !isContainer(next)) return [];
  if (isSameData(old, next)) return [[old, result]];
  if (Array.isArray(old) !== Array.isArray(next)) return [];
  return Object.keys(next)
    .filter((each) => Object.hasOwn(old, each))
    .flatMap((each) => unchanged(old[each], next[each], (result as Container)[each]));
}

async function reload(old: unknown, next: unknown) {
  const cache = createCache({ ttl: 0 });
  await cache.fetch('key', async () => old);
  await cache.fetch('key', async () => next);
  return cache.get('key');
}

it('gives the new data after a reload, with the old object for every unchanged subtree', async () => {
  let partlyShared = 0;
  const root = fc.array(data, { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(root, fc.array(edit, { maxLength: 4 }), async (original, edits) => {
      const [old, next] = [copy(original), copy(original, edits)];
      const result = await reload(old, next);
      expect(isSameData(result, next)).toBe(true);
      const pairs = unchanged(old, next, result);
      for (const [before, after] of pairs) expect(after).toBe(before);
      if (result !== old && pairs.length) partlyShared++;
    }),
    { seed: 6, numRuns: 800 },
  );
  expect(partlyShared).toBeGreaterThan(100);
});

it('gives the new data whatever was there before, and changes neither', async () => {
  await fc.assert(
    fc.asyncProperty(data, data, async (old, next) => {
      const [oldBefore, nextBefore] = [copy(old), copy(next)];
      const result = await reload(old, next);
      expect(isSameData(result, nextBefore)).toBe(true);
      expect(isSameData(old, oldBefore) && isSameData(next, nextBefore)).toBe(true);
    }),
    { seed: 7, numRuns: 800 },
  );
});

it('keeps the reference of every row, however a write drops, repeats and reorders them', () => {
  const rows = fc.array(fc.record({ id: fc.nat(2), data }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(rows, fc.array(fc.nat(5)), (original, positions) => {
      const cache = createCache();
      const old = copy(original) as unknown[];
      const next = positions.map((position) => old[position % old.length]);
      cache.set('key', { rows: old });
      cache.set('key', { rows: next });
      const result = cache.get<{ rows: unknown[] }>('key')!.rows;
      expect(result.map((row) => old.indexOf(row))).toEqual(next.map((row) => old.indexOf(row)));
    }),
    { seed: 10, numRuns: 300 },
  );
});

it('tells a watcher of a write if and only if the data differs', () => {
  fc.assert(
    fc.property(data, fc.array(edit, { maxLength: 2 }), (original, edits) => {
      const cache = createCache();
      const [old, next] = [copy(original), copy(original, edits)];
      let calls = 0;
      cache.set('key', old);
      const stop = cache.watch('key', () => calls++);
      cache.set('key', next);
      stop();
      expect(calls).toBe(isSameData(old, next) ? 0 : 1);
      expect(isSameData(cache.get('key'), next)).toBe(true);
    }),
    { seed: 8, numRuns: 1000 },
  );
});

it('shows a change at the bottom of data of any depth, cyclic or not', async () => {
  const chain = (depth: number, last: number, isCyclic: boolean) => {
    const bottom: Container = { last };
    let top = bottom;
    for (let level = 0; level < depth; level++) top = { child: top };
    if (isCyclic) bottom.top = top;
    return top;
  };
  const depths = fc.oneof(fc.nat(300), fc.nat(20_000));
  await fc.assert(
    fc.asyncProperty(depths, fc.boolean(), async (depth, isCyclic) => {
      let node = (await reload(chain(depth, 1, isCyclic), chain(depth, 2, isCyclic))) as Container;
      const top = node;
      while (node.child) node = node.child as Container;
      expect(node.last).toBe(2);
      expect(node.top === top).toBe(isCyclic);
    }),
    { seed: 9, numRuns: 100 },
  );
});
