import fc from 'fast-check';
import { createCache, createMatcher, type Filter, type KeyParts } from 'react-keyed-cache/core';
import { expect, it } from 'vitest';
import { choices, fieldsOf, isEqual, isFields, part, respell } from './parts';

interface Row {
  key: KeyParts;
  value: { serial: number; tags: string[] };
}

interface Query {
  key?: KeyParts;
  exact?: boolean;
  tag?: string;
  isEven?: boolean;
}

function contains(whole: unknown, wanted: unknown): boolean {
  if (!isFields(whole) || !isFields(wanted)) return isEqual(whole, wanted);
  const present = new Map(fieldsOf(whole));
  return fieldsOf(wanted).every(([name, value]) => contains(present.get(name), value));
}

/** The naive matcher, which looks at one row with no index. */
function matches({ key = [], exact, tag, isEven }: Query, row: Row): boolean {
  const isUnder =
    key.length <= row.key.length && key.every((each, at) => contains(row.key[at], each));
  return (
    (exact ? isEqual(key, row.key) : isUnder) &&
    (tag === undefined || row.value.tags.includes(tag)) &&
    (!isEven || row.value.serial % 2 === 0)
  );
}

/** Writes a query in the shortest form that a filter has for it. */
function toFilter({ isEven, ...fields }: Query, choose: () => boolean): Filter {
  const predicate = (_: KeyParts, { value }: { value: unknown }) =>
    (value as Row['value']).serial % 2 === 0;
  const key = respell(fields.key, choose) as KeyParts | undefined;
  const isSimple = !fields.exact && fields.tag === undefined;
  if (isSimple && key && !isEven) return key;
  if (isSimple && !key && isEven) return predicate;
  return { ...fields, key, predicate: isEven ? predicate : undefined };
}

const maybe = <Value>(value: fc.Arbitrary<Value>) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, value);
const tag = fc.constantFrom('red', 'blue', '', '__proto__');
const search = fc.record(
  {
    done: fc.boolean(),
    page: fc.constantFrom(1, [1], undefined),
    owner: fc.record({ id: fc.nat(1), role: fc.constant('admin') }, { requiredKeys: [] }),
  },
  { requiredKeys: [] },
);

// Keys are paths through a small pool of parts, so that they share prefixes and filters hit.
const pool = fc.tuple(part, part, search, search, search);
const path = (minLength: number) => fc.array(fc.nat(4), { minLength, maxLength: 3 });
const query = fc.record({
  path: fc.option(path(0), { nil: undefined }),
  exact: maybe(fc.boolean()),
  tag: maybe(tag),
  isEven: maybe(fc.constant(true)),
});
const operation = fc.oneof(
  { weight: 5, arbitrary: fc.record({ set: path(1), tags: fc.array(tag, { maxLength: 2 }) }) },
  { weight: 4, arbitrary: fc.record({ query, then: fc.constantFrom('look', 'invalidate') }) },
  fc.record({ query, then: fc.constant('remove') }),
);

it('matches the same entries as a naive scan, as entries come and go', () => {
  let partialMatches = 0;
  const operations = fc.array(operation, { minLength: 60, maxLength: 60 });
  fc.assert(
    fc.property(pool, operations, choices, (parts, steps, makeChooser) => {
      const cache = createCache({ tags: (value) => (value as Row['value']).tags });
      const choose = makeChooser();
      const stale = new Set<Row>();
      let rows: Row[] = [];
      const serialsOf = (list: ReadonlyArray<{ value: unknown }>) =>
        list.map(({ value }) => (value as Row['value']).serial).sort((a, b) => a - b);

      steps.forEach((step, serial) => {
        if ('set' in step) {
          const row = { key: step.set.map((at) => parts[at]), value: { serial, tags: step.tags } };
          rows = [...rows.filter((other) => !isEqual(other.key, row.key)), row];
          return cache.set(row.key, row.value);
        }

        const { path, ...fields } = step.query;
        const asked = { ...fields, key: path?.map((at) => parts[at]) };
        const filter = toFilter(asked, choose);
        const expected = rows.filter((row) => matches(asked, row));
        const isMatch = createMatcher(filter);
        expect(serialsOf(cache.entries(filter))).toEqual(serialsOf(expected));
        expect(serialsOf(cache.entries().filter((info) => isMatch(info)))).toEqual(
          serialsOf(expected),
        );
        if (expected.length && expected.length < rows.length) partialMatches++;

        if (step.then === 'invalidate') {
          void cache.invalidate(filter);
          for (const row of expected) stale.add(row);
        } else if (step.then === 'remove') {
          cache.remove(filter);
          rows = rows.filter((row) => !expected.includes(row));
        }
        expect(serialsOf(cache.entries())).toEqual(serialsOf(rows));
        expect(serialsOf(cache.entries((_, info) => info.isInvalidated))).toEqual(
          serialsOf(rows.filter((row) => stale.has(row))),
        );
      });
      expect(cache.stats().entries).toBe(rows.length);
    }),
    { seed: 5, numRuns: 120 },
  );
  expect(partialMatches).toBeGreaterThan(500);
});
