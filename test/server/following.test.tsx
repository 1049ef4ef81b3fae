import { Suspense } from 'react';
import {
  CacheProvider,
  cached,
  createCache,
  dehydrate,
  derived,
  useCache,
} from 'react-keyed-cache';
import { runWithCache } from 'react-keyed-cache/server';
import { expect, test, vi } from 'vitest';
import { manualText } from '../streams/support';
import { until } from './support/browser';
import { renderToNode } from './support/render';

function Value({ fn }) {
  return <b>{useCache(fn)[0]}</b>;
}

function serve(fn, cache = createCache({ ttl: 0 })) {
  const page = (
    <CacheProvider cache={cache}>
      <main>
        <Suspense>
          <Value fn={fn} />
        </Suspense>
      </main>
    </CacheProvider>
  );
  return { cache, ended: renderToNode(page, cache).ended };
}

test('each request derives from its own inputs, and loads each once', async () => {
  const names = ['ada', 'bo'];
  const load = vi.fn(async () => names.shift()!);
  const getName = cached('name', load);
  const getUpper = derived('upper', async (read) => (await read(getName)).toUpperCase());
  const getBoth = derived('both', async (read) => `${await read(getName)} ${await read(getUpper)}`);
  const pages = await Promise.all([serve(getBoth).ended, serve(getBoth).ended]);

  expect(pages.map((html) => /<b>(.*?)</.exec(html)![1]).sort()).toEqual(['ada ADA', 'bo BO']);
  expect(load).toHaveBeenCalledTimes(2);
});

test('a dependent follows a write within its request', async () => {
  const cache = createCache();
  const getDouble = derived('double', async (read) => (await read('n', () => 1)) * 2);

  await runWithCache(cache, async () => {
    expect(await getDouble()).toBe(2);
    cache.set('n', 5);
    expect(await getDouble()).toBe(10);
  });
});

test.each([
  ['a finite stream waits for its end', false, 'ab'],
  ['a live stream takes its first value', true, 'a'],
])('the render of %s', async (_, live, value) => {
  const text = manualText({ live });
  const { cache, ended } = serve(text);
  await until(() => expect(text.runs).toHaveLength(1));
  text.runs[0].send('a', 'b');
  if (!live) text.runs[0].end();

  expect(await ended).toContain(`<b>${value}</b>`);
  expect(dehydrate(cache).entries).toMatchObject([{ key: ['text'], value }]);
  expect(text.runs).toMatchObject([{ isCancelled: live }]);
});
