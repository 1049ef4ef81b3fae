// Records, tab messages and snapshots must treat a value alike.
import { runInNewContext } from 'node:vm';
import {
  createCache,
  dehydrate,
  hydrateStream,
  parseSnapshot,
  serializeSnapshot,
} from 'react-keyed-cache/core';
import { injectIntoReadable } from 'react-keyed-cache/server';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { fakeChannels, openTab } from '../tabs/support';
import { memoryStorage, openApp, reportsOf, unreadableDate } from './support';

beforeEach(fakeClock);

function snapshotText(values: Record<string, unknown>) {
  const cache = createCache();
  for (const [key, value] of Object.entries(values)) cache.set(key, value);
  return serializeSnapshot(dehydrate(cache));
}

/** Each sends a value on its way and returns what arrives, or rejects with what is reported. */
const ways: Record<string, (value: unknown) => Promise<unknown>> = {
  async 'a record'(value) {
    const storage = memoryStorage();
    const { cache, flush, onError } = openApp(storage);
    cache.set('a', value);
    await flush();
    if (onError.mock.calls.length) throw onError.mock.calls[0][0];
    return openApp(storage).cache.get('a');
  },
  async 'a tab message'(value) {
    const { deliver } = fakeChannels();
    const [sender, receiver] = [openTab({ share: ['a'] }), openTab({ share: ['a'] })];
    sender.cache.set('a', value);
    await deliver();
    if (sender.onError.mock.calls.length) throw sender.onError.mock.calls[0][0];
    return receiver.cache.get('a');
  },
  'a snapshot': async (value) => parseSnapshot(snapshotText({ a: value })).entries[0].value,
};

describe.each(Object.entries(ways))('%s', (_, send) => {
  const pool = () => Uint8Array.from({ length: 16 }, (_, index) => index).buffer;

  it.each([
    ['Uint8Array', () => new Uint8Array(pool(), 4, 4)],
    ['Uint16Array', () => new Uint16Array(pool(), 4, 2)],
    ['DataView', () => new DataView(pool(), 4, 4)],
    ['Uint8Array', () => Buffer.from([4, 5, 6, 7])],
  ])('gives a %s with its own bytes and none of its neighbours', async (type, make) => {
    const view = (await send(make())) as Uint8Array;
    expect([view[Symbol.toStringTag], ...new Uint8Array(view.buffer)]).toEqual([type, 4, 5, 6, 7]);
  });

  it.each([Date, Array, Map, Set, RegExp, Uint8Array])('refuses a subclass of %o', async (Base) => {
    class Extended extends (Base as DateConstructor) {}
    await expect(send({ field: new Extended() })).rejects.toThrow(/\["a"\].*at value\.field/);
  });

  it("keeps another realm's Date, Array, Map and Set", async () => {
    const foreign = runInNewContext('[new Date(5), new Map([[1, new Set([2])]])]');
    expect(await send(foreign)).toEqual([new Date(5), new Map([[1, new Set([2])]])]);
  });

  it('keeps a __proto__ property as data, in a cycle too', async () => {
    const value = JSON.parse('{"__proto__":{"isAdmin":true}}');
    value.self = value;
    const copy = (await send(value)) as typeof value;
    expect(Object.entries(copy)[0]).toEqual(['__proto__', { isAdmin: true }]);
    expect([copy.isAdmin, copy.self === copy]).toEqual([undefined, true]);
  });
});

it('loses from a snapshot only the entry that cannot be read, and logs it', () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const text = snapshotText({ before: 1, date: { due: unreadableDate() }, after: 2 });
  expect(
    parseSnapshot(text)
      .entries.map(({ value }) => value)
      .sort(),
  ).toEqual([1, 2]);
  expect(log.mock.calls.map(String)).toEqual([expect.stringContaining('["date"]')]);
});

it('loses from a streamed message only the entry that cannot be read, and reports it', async () => {
  const server = createCache();
  server.set('date', { due: unreadableDate() });
  server.set('good', 1);
  const page = new Response('<html><body><p>Page</p></body></html>').body!;
  const html = await new Response(injectIntoReadable(server, page)).text();
  vi.stubGlobal('__reactKeyedCache', []);
  for (const [, code] of html.matchAll(/<script[^>]*>(.*?)<\/script>/g)) new Function(code)();

  const onError = vi.fn();
  const browser = createCache({ onError });
  hydrateStream(browser);
  await advance();
  expect(browser.entries().map(({ value }) => value)).toEqual([1]);
  expect(reportsOf({ onError })).toEqual([[expect.stringContaining('["date"]'), ['date']]]);
});
