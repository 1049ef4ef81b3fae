import { Suspense } from 'react';
import { cache, createCache, useCache } from 'react-keyed-cache';
import { CacheDevtools } from 'react-keyed-cache/devtools';
import { beforeEach, expect, test, vi } from 'vitest';
import { fakeClock } from '../support/clock';
import { failingLoader, versionLoader } from '../support/loader';
import { elapse } from '../support/screen';
import { change, keys, mountPanel, panel, press, search, select, story } from './panel';

beforeEach(fakeClock);

const open = <CacheDevtools defaultOpen />;
const showTimeline = () => press(/Timeline/, 'tab');

function Reader({ load, ttl }: { load: () => Promise<string>; ttl?: number }) {
  return <p>{useCache('a', load, { ttl })[0]}</p>;
}

test('it tells hits from loads, and says why each load ran and how long it took', async () => {
  const load = versionLoader(40);
  const { update } = await mountPanel(
    <>
      {open}
      {null}
    </>,
  );
  await showTimeline();

  await update(
    <>
      {open}
      <Suspense fallback={null}>
        <Reader load={load} ttl={5000} />
      </Suspense>
    </>,
  );
  await change();
  await change(() => cache.fetch('a', load));
  await change(() => cache.invalidate('a'));
  await elapse(5000);

  expect(story()).toEqual([
    'miss: a component read it',
    'load: a component read it',
    'success: a component read it · took 40 ms',
    'hit: code fetched it',
    'invalidate: invalidate() was called',
    'load: invalidate() was called',
    'success: invalidate() was called · took 40 ms',
    'load: its ttl ran out',
    'success: its ttl ran out · took 40 ms',
  ]);
});

test('a load that the first render began still gets its cause', async () => {
  await mountPanel(
    <>
      <Suspense fallback={null}>
        <Reader load={versionLoader(40)} />
      </Suspense>
      {open}
    </>,
  );
  await showTimeline();

  expect(story()).toEqual(['success: a component read it']);
});

test('recording goes on while a fallback hides the panel', async () => {
  cache.set('a', 'first');
  await mountPanel(
    <>
      <Reader load={versionLoader(40)} />
      {open}
    </>,
  );
  await showTimeline();

  await change(() => cache.remove('a'));

  expect(story().at(-1)).toBe('success: a component read it · took 40 ms');
});

test('it records while closed, with the error of a failed load', async () => {
  await mountPanel(<CacheDevtools />);
  await change(() => cache.prefetch('a', failingLoader(new RangeError('down'), 5)));

  await press('Open cache devtools');
  await showTimeline();

  expect(story().at(-1)).toBe('error: RangeError: down · code prefetched it · took 5 ms');
});

test("an evicted entry's history says when and why it went", async () => {
  vi.setSystemTime(new Date(2030, 0, 1, 9, 5, 7, 42));
  const small = createCache({ maxEntries: 1 });
  await mountPanel(<CacheDevtools cache={small} defaultOpen />);
  await change(() => small.set('a', 1));
  await change(() => small.set('b', 2));
  await showTimeline();

  select('["a"]');

  expect(panel().queryByText('No longer in the cache.')).not.toBeNull();
  expect(
    Array.from(panel().getByLabelText('History').children, (item) => item.textContent),
  ).toEqual([
    '09:05:08.042 evict it was the least recently used past maxEntries',
    '09:05:07.042 set set() was called',
  ]);
});

test('events narrow by kind, key and cause', async () => {
  await mountPanel(open);
  await change(async () => {
    await cache.prefetch('one', () => 1);
    cache.set('two', 2);
    cache.clear();
  });
  await showTimeline();

  await press('Removals 1');
  expect(keys()).toEqual(['every entry']);
  await press('Removals 1');
  search('two');
  expect(story()).toEqual(['set: set() was called']);
  search('prefetch miss');
  expect(keys()).toEqual(['["one"]']);
});

test('Pause holds the list, and Resume shows what happened meanwhile', async () => {
  await mountPanel(open);
  await change(() => cache.set('a', 1));
  await showTimeline();

  await press('Pause');
  await change(() => cache.set('b', 2));
  expect(keys()).toEqual(['["a"]']);

  await press('Resume');
  expect(keys()).toEqual(['["b"]', '["a"]']);
});

test('the latest 20,000 events are kept', async () => {
  await mountPanel(open);
  await change(() => {
    cache.set('oldest', 0);
    for (let count = 0; count < 45_000; count++) cache.set('busy', count);
    cache.set('newest', 0);
  });

  await press('Timeline 20,000', 'tab');

  expect(keys()[0]).toBe('["newest"]');
  search('oldest');
  expect(keys()).toEqual([]);
});
