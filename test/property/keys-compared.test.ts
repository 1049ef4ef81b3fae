import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isSameKey, toParts } from '../../src/data/keys';
import { choices, isEqual, part, respell } from './parts';

// `isSameKey` is a shortcut that no caller can see, so it is tested directly.

const store = (key: unknown[]) => toParts(key).slice();

it('never takes different keys for the same', () => {
  let matches = 0;
  fc.assert(
    fc.property(fc.array(part, { minLength: 30, maxLength: 30 }), choices, (parts, makeChooser) => {
      for (const left of parts) {
        const stored = store(['k', left]);
        for (const right of parts) {
          if (!isSameKey(stored, ['k', respell(right, makeChooser())])) continue;
          expect(isEqual(left, right)).toBe(true);
          matches++;
        }
      }
    }),
    { seed: 5, numRuns: 60 },
  );
  expect(matches).toBeGreaterThan(1000);
});

it('knows a key of plain data in another spelling', () => {
  const stored = store(['k', NaN, 0, { ids: [1, 2n], from: new Date(1), page: { size: 5 } }]);
  const filter = { page: { size: 5 }, spare: undefined, from: new Date(1), ids: [1, 2n] };
  expect(isSameKey(stored, ['k', NaN, -0, filter])).toBe(true);
  expect(isSameKey(['k'], 'k')).toBe(true);
  expect(isSameKey(['k', 1], 'k')).toBe(false);
});

it('sees a change to the objects that a key was made of', () => {
  const ids = [1, 2];
  const nested = ['k', { ids }];
  const stored = store(nested);
  expect(isSameKey(stored, nested)).toBe(true);
  ids[1] = 3;
  expect(isSameKey(stored, nested)).toBe(false);

  const uncopied = toParts(ids);
  ids[1] = 4;
  expect(isSameKey(uncopied, ids)).toBe(false);
});

it.each<[string, unknown]>([
  ['a symbol property', { a: 1, [Symbol()]: 1 }],
  ['a hidden toJSON', Object.defineProperty({ a: 1 }, 'toJSON', { value: () => 2 })],
  ['a hidden property', Object.defineProperty({}, 'a', { value: 1 })],
  ['an inherited property', Object.create(Object.assign(Object.create(null), { a: 1 }))],
  ['a class', Object.assign(new (class {})(), { a: 1 })],
])('does not take an object with %s for a plain one', (_, given) => {
  expect(isSameKey(store([{ a: 1 }]), [given])).toBe(false);
});
