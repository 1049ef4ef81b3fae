import fc from 'fast-check';
import { createCache, keyId, type Key } from 'react-keyed-cache/core';
import { expect, it } from 'vitest';
import { choices, isEqual, isFields, part, respell } from './parts';

const key = fc.array(part, { minLength: 1, maxLength: 3 });

/** Empties or changes every object in a part. */
function scramble(value: unknown) {
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    [...value].forEach(scramble);
    if (Array.isArray(value)) value.push('more');
    else value.clear();
  } else if (isFields(value)) {
    Object.values(value).forEach(scramble);
    value.more = 1;
  } else if (value instanceof Date) value.setTime(99);
  else if (value instanceof URL) value.hash = 'more';
  else if (value instanceof URLSearchParams) value.append('more', '1');
}

it('gives two keys the same entry if and only if they are equal', () => {
  let collisions = 0;
  const keys = fc.array(fc.oneof(key, fc.tuple(part)), { minLength: 40, maxLength: 40 });
  fc.assert(
    fc.property(keys, (all) => {
      const cache = createCache();
      all.forEach((each, index) => cache.set(each, index));
      const winners = all.map((each) => all.findLastIndex((other) => isEqual(each, other)));
      expect(all.map((each) => cache.get(each))).toEqual(winners);
      expect(cache.stats().entries).toBe(new Set(winners).size);

      const ids = all.map((each) => keyId(each));
      expect(ids.map((id) => ids.lastIndexOf(id))).toEqual(winners);
      collisions += all.length - new Set(winners).size;
    }),
    { seed: 1, numRuns: 100 },
  );
  expect(collisions).toBeGreaterThan(100);
});

it('finds an entry under any other spelling of its key', () => {
  fc.assert(
    fc.property(key, choices, (original, makeChooser) => {
      const cache = createCache();
      const respelled = respell(original, makeChooser()) as Key;
      cache.set(original, 'value');
      expect(cache.get(respelled)).toBe('value');
      expect(keyId(respelled)).toBe(keyId(original));
      cache.remove({ key: respelled, exact: true });
      expect(cache.stats().entries).toBe(0);
    }),
    { seed: 2, numRuns: 500 },
  );
});

it('keeps a stored key as it was, whatever happens to the objects that it was made of', () => {
  fc.assert(
    fc.property(key, (original) => {
      const cache = createCache();
      const given = respell(original, () => false) as unknown[];
      cache.set(given, 'value');
      scramble(given);
      expect(cache.get(given)).toBeUndefined();
      expect(cache.get(original)).toBe('value');
      expect(isEqual(cache.entries()[0]!.key, original)).toBe(true);
    }),
    { seed: 3, numRuns: 500 },
  );
});

it('writes the id of a key as stored records have it', () => {
  const filter = { b: [1, -0, null], 'a b': new Date(1), a: new Set(['y', 2n]), c: undefined };
  expect(keyId(['k"', filter, new Map([[1, new URLSearchParams('a=1')]])])).toBe(
    '["k\\"",{["a b",Date(1)],["a",Set("y",2n)],["b",[1,0,null]]},Map([1,URLSearchParams("a=1")])]',
  );
});

it('tells apart any two strings, however they are split into parts', () => {
  const unit = fc.constantFrom('a', ',', '"', '\\', '[', ']', '\0', '\ud800', '\ufffd');
  const strings = fc.array(fc.string({ unit, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(strings, { minLength: 30, maxLength: 30 }), (lists) => {
      const cache = createCache();
      const all = lists.flatMap((list) => [list, [list], [list.join()], [JSON.stringify(list)]]);
      all.forEach((each, index) => cache.set(each, index));
      const winners = all.map((each) => all.findLastIndex((other) => isEqual(each, other)));
      expect(all.map((each) => cache.get(each))).toEqual(winners);
    }),
    { seed: 4, numRuns: 100 },
  );
});
