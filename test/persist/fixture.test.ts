import { beforeEach, expect, it, vi } from 'vitest';
import { fakeClock, MINUTE } from '../support/clock';
// Users' browsers hold records like these. A new format gets a new file; this one never changes.
import records from './fixtures/format-1.json';
import { memoryStorage, openApp } from './support';

const STORED_AT = Date.UTC(2026, 0, 1);
const options = { name: 'task board', version: 3 };

const cycle: Record<string, unknown> = { name: 'cycle' };
cycle.self = cycle;

const entries = [
  { key: ['settings'], value: { theme: 'dark', pageSize: 20 } },
  { key: ['todos', { done: true, page: 2 }], value: [{ id: 1 }], tags: ['todos', 'todo:1'] },
  { key: ['user', 1], value: { role: 'admin' }, isInvalidated: true },
  { key: ['nothing'], value: undefined },
  { key: ['text'], value: 'Ünï Ελληνικά 日本語 العربية 🙂 \ud83d </script> \u2028 \n \0 "\\' },
  { key: ['numbers'], value: [NaN, -0, Infinity, 2n ** 70n, 0.1, null] },
  { key: ['collections'], value: [new Date(5), new Map([[1, new Set(['a'])]]), /a/gi] },
  { key: ['cycle'], value: cycle },
  { key: ['primitives', '1', 1, 1n, null, undefined, NaN, true], value: 1 },
  { key: ['objects', new Date(5), new Set([2, 1]), new Map([['a', [1]]])], value: 2 },
  { key: ['urls', new URL('https://example.test/a?b'), new URLSearchParams('a=1')], value: 3 },
];

beforeEach(fakeClock);

it('opens every record of format 1, and changes none', async () => {
  vi.setSystemTime(STORED_AT + MINUTE);
  const storage = memoryStorage(Object.entries(records));
  const { cache, flush, onError } = openApp(storage, options);
  await flush();

  expect(cache.entries()).toHaveLength(entries.length);
  for (const { key, value, tags = [], isInvalidated = false } of entries) {
    const [info] = cache.entries({ key, exact: true });
    expect(info).toMatchObject({ hasValue: true, updatedAt: STORED_AT, tags, isInvalidated });
    expect(info.value).toEqual(value);
  }
  expect(onError).not.toHaveBeenCalled();
  expect(Object.fromEntries(storage.texts)).toEqual(records);
});

it('writes format 1 as earlier releases did', async () => {
  vi.setSystemTime(STORED_AT);
  const storage = memoryStorage();
  const { cache, flush } = openApp(storage, options);
  for (const { key, value, tags, isInvalidated } of entries) {
    await cache.fetch(key, () => value, { tags });
    if (isInvalidated) await cache.invalidate(key);
  }
  await flush();
  expect(Object.fromEntries(storage.texts)).toEqual(records);
});
