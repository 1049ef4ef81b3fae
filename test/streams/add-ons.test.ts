// @vitest-environment jsdom
import { createCache, entity } from 'react-keyed-cache/core';
import { beforeEach, expect, test } from 'vitest';
import { afterReload, memoryStorage, openApp } from '../persist/support';
import { advance, fakeClock } from '../support/clock';
import { fakeChannels, openTab } from '../tabs/support';
import { manualText } from './support';

beforeEach(fakeClock);

/** Streams two chunks into a store that is persisted and shared with another tab. */
async function streamTwo(options?) {
  const { deliver } = fakeChannels();
  const storage = memoryStorage();
  const { cache, flush } = openApp(storage);
  openTab({ cache, share: ['text'] });
  const other = openTab({ share: ['text'] }).cache;
  const text = manualText(options);
  cache.watch(text.key(), () => {});
  void cache.prefetch(text);
  text.runs[0].send('a', 'b');
  async function elsewhere() {
    await advance(100);
    await Promise.all([flush(), deliver()]);
    return { stored: afterReload(storage).text, shared: other.get('text') };
  }
  return { text, elsewhere };
}

test('a finite stream is stored and shared only once it has ended', async () => {
  const { text, elsewhere } = await streamTwo();
  expect(await elsewhere()).toEqual({ stored: undefined, shared: undefined });

  text.runs[0].end();
  expect(await elsewhere()).toEqual({ stored: 'ab', shared: 'ab' });
});

test('a live stream is stored and shared as it goes', async () => {
  const { elsewhere } = await streamTwo({ live: true });

  expect(await elsewhere()).toEqual({ stored: 'ab', shared: 'ab' });
});

test("a patch to a finite stream's old value does not bring that back in mid-stream", async () => {
  const cache = createCache();
  const Row = entity<{ id: string; isRead?: boolean }>('row');
  const rows = manualText({
    initial: [],
    reduce: (list, id) => [...list, { id }],
    entities: (list) => [Row.in(list)],
  });
  cache.set(rows.key(), [{ id: 'old' }] as never);
  cache.watch(rows.key(), () => {});
  void cache.invalidate(rows.key());
  rows.runs[0].send('new');
  await advance(100);
  Row.patch('old', { isRead: true }, { cache });
  expect(cache.get(rows.key())).toEqual([{ id: 'new' }]);
});
