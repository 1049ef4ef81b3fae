import { cache, mutate, useCache } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { failingLoader, manualLoader, versionLoader } from '../support/loader';
import { elapse } from '../support/screen';
import { change, keys, lines, mountPanel, panel, press, search, select, table } from './panel';

beforeEach(fakeClock);

const open = <CacheDevtools defaultOpen />;
const counts = () =>
  Array.from(panel().getByLabelText('Counts').children, (item) => item.textContent);

test('each state of an entry has its word', async () => {
  await mountPanel(open);
  const { load } = manualLoader();

  await change(async () => {
    cache.set('a', 1);
    void cache.prefetch('b', () => 1, { ttl: 0 });
    cache.set('c', 1);
    cache.set('d', 1);
    void cache.invalidate(([name]) => name === 'c' || name === 'd');
    void cache.prefetch('d', load);
    void cache.prefetch('e', load);
    void cache.fetch('f', failingLoader(new Error('down'))).catch(() => {});
    onTestFinished(cache.watch('g', () => {}));
  });

  expect(table('Status').flat()).toEqual([
    'fresh',
    'stale',
    'invalidated',
    'reloading',
    'loading',
    'error',
    'empty',
  ]);
  select('["f"]');
  expect(lines('Error').slice(0, 2)).toEqual(['Error: down', 'message: "down"']);
  await press('Stale 2');
  expect(keys()).toEqual(['["b"]', '["c"]']);
  await press('Loading 2');
  expect(keys()).toEqual(['["d"]', '["e"]']);
});

test('age, expiry and status move with the clock', async () => {
  await cache.fetch('rates', () => ({ EUR: 1 }), { ttl: 10_000, tags: ['money'] });
  await mountPanel(open);
  const row = () => table('Status', 'Value', 'Tags', 'Age', 'Expires')[0];

  await elapse(3200);
  expect(row()).toEqual(['fresh', '{EUR: 1}', 'money', '3 s', 'in 7 s']);

  await elapse(60_000);
  expect(row()).toEqual(['stale', '{EUR: 1}', 'money', '1 min', '53 s ago']);
});

test('the reader count follows mounts and unmounts, which emit no event', async () => {
  const Reader = () => <p>{useCache('a', () => 1)[0]}</p>;
  const tree = (count: number) => (
    <>
      {open}
      {Array.from({ length: count }, (_, index) => (
        <Reader key={index} />
      ))}
    </>
  );
  const { update } = await mountPanel(tree(3));
  await change();
  expect(table('Readers')).toEqual([['3']]);

  await update(tree(1));
  await change();

  expect(table('Readers')).toEqual([['1']]);
});

test('an entry with pending optimistic changes is marked, and shows its confirmed value', async () => {
  cache.set('count', 1);
  await mountPanel(open);

  await change(() =>
    mutate(() => new Promise(() => {}), { optimistic: (draft) => draft.set('count', () => 2) }),
  );

  expect(table('Key', 'Value')).toEqual([['["count"]optimistic', '1']]);
});

test('the header gives the hit rate, and counts private entries apart', async () => {
  const load = versionLoader();
  const Private = () => <p>{useCache(load, [])[0]}</p>;
  const { update } = await mountPanel(
    <>
      {open}
      {null}
    </>,
  );
  expect(counts()).toContain('hit rate –');

  await change(async () => {
    for (let read = 0; read < 4; read++) await cache.fetch('a', () => 1);
  });
  expect(counts().slice(0, 4)).toEqual(['hit rate 75%', 'hits 3', 'misses 1', 'loads 1']);

  await update(
    <>
      {open}
      <Private />
    </>,
  );
  await change();
  expect(counts()).toContain('private entries 1');
  expect(keys()).toEqual(['["a"]']);
});

describe('with several entries', () => {
  beforeEach(async () => {
    cache.set(['user', 10], 'ten');
    cache.set(['user', 9], 'nine');
    cache.set(['user', '9'], 'text');
    cache.set(['user'], 'list');
    await cache.fetch(['post', { draft: true }], () => 'post', { tags: ['Blog'], ttl: 60_000 });
    await mountPanel(open);
  });
  const invalidated = () =>
    cache.entries((_, info) => info.isInvalidated).map(({ value }) => value);

  test('keys sort with numbers in order, and a heading sorts either way', async () => {
    const byKey = [
      '["post", {draft: true}]',
      '["user"]',
      '["user", "9"]',
      '["user", 9]',
      '["user", 10]',
    ];
    expect(keys()).toEqual(byKey);

    await press('Key');
    expect(keys()).toEqual(byKey.toReversed());

    await press('Expires');
    expect(keys()[0]).toBe(byKey[0]);
    await press('Expires');
    expect(keys().at(-1)).toBe(byKey[0]);
  });

  test('search wants every word, in the key or a tag, in any case', () => {
    search('9 USER');
    expect(keys()).toEqual(['["user", "9"]', '["user", 9]']);
    search('blog draft');
    expect(keys()).toEqual(['["post", {draft: true}]']);
    search('(.*');
    expect(panel().queryByText('No entry matches.')).not.toBeNull();
  });

  test('Invalidate and Remove reach the selected entry and nothing under it', async () => {
    select('["user"]');

    await press('Invalidate');
    expect(invalidated()).toEqual(['list']);

    await press('Remove');
    expect(cache.get('user')).toBeUndefined();
    expect(keys()).toHaveLength(4);
  });

  test('the toolbar invalidates what is shown, or all, and clears', async () => {
    search('user 9');
    await press('Invalidate 2 shown');
    expect(invalidated().sort()).toEqual(['nine', 'text']);

    search('');
    await press('Invalidate all');
    expect(invalidated()).toHaveLength(5);

    await press('Clear cache');
    expect(cache.entries()).toEqual([]);
    expect(panel().queryByText('The cache holds no keyed entries.')).not.toBeNull();
  });

  test('an entry can be logged to the console', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    select('["user", 9]');

    await press('Log to console');

    expect(log.mock.calls).toEqual([['["user", 9]', expect.objectContaining({ value: 'nine' })]]);
  });
});
