import fc from 'fast-check';
import {
  createCache,
  dehydrate,
  hydrate,
  keyId,
  parseSnapshot,
  serializeSnapshot,
  type Cache,
} from 'react-keyed-cache/core';
import { expect, it } from 'vitest';

const settings = { seed: 4, numRuns: 200 };

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('</script>', '<!--', '\u2028', '\ud800', '__proto__', '\0', '"\\'),
);
const primitive = fc.oneof(
  text,
  fc.double(),
  fc.bigInt(),
  fc.boolean(),
  fc.constantFrom(null, undefined),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    primitive,
    fc.date({ noInvalidDate: true }),
    fc.array(tie('data'), { maxLength: 3 }),
    fc.array(tie('data'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(primitive, tie('data')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
    fc.array(fc.tuple(text, tie('data')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));
const filledCache = fc
  .array(fc.tuple(fc.array(data, { minLength: 1, maxLength: 3 }), data, fc.array(text)), {
    maxLength: 5,
  })
  .map((entries) => {
    const cache = createCache();
    for (const [key, value, tags] of entries) void cache.prefetch(key, () => value, { tags });
    return cache;
  });

function contentsOf(cache: Cache) {
  return new Map(cache.entries().map(({ key, value, tags }) => [keyId(key), { value, tags }]));
}

it('any store comes through text unchanged, and the text is safe in a script', () => {
  fc.assert(
    fc.property(filledCache, (source) => {
      const serialized = serializeSnapshot(dehydrate(source));
      const target = createCache();
      hydrate(target, parseSnapshot(Buffer.from(serialized).toString()));

      expect(serialized).not.toMatch(/[<\0\r\n\u2028\u2029]/);
      expect(contentsOf(target)).toEqual(contentsOf(source));
    }),
    settings,
  );
});

it('damaged text is refused with a clear error, or else means what it did', () => {
  const damage = fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat()), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(filledCache, damage, (source, [position, removed, added]) => {
      const sound = serializeSnapshot(dehydrate(source));
      const at = position % sound.length;
      let parsed;
      try {
        parsed = parseSnapshot(sound.slice(0, at) + added + sound.slice(at + removed));
      } catch (error) {
        return void expect(String(error)).toMatch(
          /^TypeError: The snapshot (is damaged|has format)/,
        );
      }
      expect(parsed).toEqual(parseSnapshot(sound));
    }),
    { ...settings, numRuns: 500 },
  );
});

it('a snapshot with any field replaced is applied whole or not at all', () => {
  const field = fc.constantFrom('key', 'age', 'tags', 'isInvalidated', 'wasLoading');
  fc.assert(
    fc.property(field, fc.anything(), (name, replacement) => {
      const sound = { key: ['sound'], value: 1, age: 0 };
      const entries = [sound, { ...sound, key: ['other'], [name]: replacement }];
      const target = createCache();
      try {
        hydrate(target, { version: 1, id: 'id', entries });
      } catch (error) {
        expect(String(error)).toMatch(/The snapshot is damaged: entries\[1\]/);
        return void expect(target.stats().entries).toBe(0);
      }
      expect(target.entries().filter(({ hasValue }) => hasValue)).toHaveLength(2);
    }),
    settings,
  );
});
