import fc from 'fast-check';
import { keyId } from 'react-keyed-cache/core';
import { beforeEach, expect, it } from 'vitest';
import { memoryStorage, openApp } from '../persist/support';
import { fakeClock } from '../support/clock';

const settings = { seed: 5, numRuns: 200 };

beforeEach(fakeClock);

// Any UTF-16 code unit, so halves of surrogate pairs too.
const unit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
const text = fc.oneof(fc.string(), fc.string({ unit }), fc.constantFrom('\n', '\r\n', '\u2028'));
const name = text.filter((candidate) => candidate !== '__proto__');
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.double(), fc.bigInt(), fc.date(), fc.constantFrom(null, undefined, true)),
    fc.array(tie('data'), { maxLength: 4 }),
    fc.dictionary(name, tie('data'), { maxKeys: 4, noNullPrototype: true }),
    fc.array(tie('data'), { maxLength: 3 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('data'), tie('data')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
  ),
}));
const entry = fc.record({
  key: fc.array(data, { maxLength: 3 }).map((parts) => ['entry', ...parts]),
  value: data,
  tags: fc.uniqueArray(text, { maxLength: 3 }),
});

async function store({ key, value, tags }: { key: unknown[]; value: unknown; tags: string[] }) {
  const storage = memoryStorage();
  const { cache, flush, stop, onError } = openApp(storage);
  await cache.fetch(key, () => value, { tags });
  cache.set('bystander', 1);
  await flush();
  stop();
  expect(onError).not.toHaveBeenCalled();
  const [id, stored] = [...storage.texts][0];
  return { storage, id, stored };
}

/** Restores with one record's text replaced, and checks that the other record came to no harm. */
async function restore(storage: ReturnType<typeof memoryStorage>, id: string, stored: string) {
  storage.texts.set(id, stored);
  const { cache, flush, stop, onError } = openApp(storage);
  await flush();
  stop();
  expect(cache.get('bystander')).toBe(1);
  return { restored: cache.entries('entry'), reports: onError.mock.calls.length };
}

it('restores any key, value and tags as they were, also by way of UTF-8', () =>
  fc.assert(
    fc.asyncProperty(entry, async (original) => {
      const { storage, id, stored } = await store(original);
      const { restored, reports } = await restore(storage, id, Buffer.from(stored).toString());
      expect(reports).toBe(0);
      expect(restored.map(({ key, value, tags }) => [keyId(key), value, tags])).toEqual([
        [keyId(original.key), original.value, original.tags],
      ]);
    }),
    settings,
  ));

it('reports and deletes a record that is cut off anywhere', () =>
  fc.assert(
    fc.asyncProperty(entry, fc.nat(), async (original, position) => {
      const { storage, id, stored } = await store(original);
      const outcome = await restore(storage, id, stored.slice(0, position % stored.length));
      expect(outcome).toEqual({ restored: [], reports: 1 });
      expect(storage.texts.has(id)).toBe(false);
    }),
    settings,
  ));

it('reports and deletes any foreign text', () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(text, fc.json()), async (foreign) => {
      const { storage, id } = await store({ key: ['entry'], value: 1, tags: [] });
      expect(await restore(storage, id, foreign)).toEqual({ restored: [], reports: 1 });
      expect(storage.texts.has(id)).toBe(false);
    }),
    settings,
  ));

it('lets no change to a record reach another key, or be reported twice', () =>
  fc.assert(
    fc.asyncProperty(entry, fc.nat(), fc.nat(3), text, async (original, position, cut, added) => {
      const { storage, id, stored } = await store(original);
      const at = position % stored.length;
      const damaged = stored.slice(0, at) + added + stored.slice(at + cut);
      const { restored, reports } = await restore(storage, id, damaged);
      expect(restored.length + reports).toBeLessThanOrEqual(1);
      for (const { key } of restored) expect(keyId(key)).toBe(keyId(original.key));
    }),
    settings,
  ));
