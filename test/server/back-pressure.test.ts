import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createCache, type Cache } from 'react-keyed-cache/core';
import { injectIntoReadable, injectIntoWritable } from 'react-keyed-cache/server';
import { describe, expect, it, vi } from 'vitest';

const SHELL = '<p>shell</p>';
const SIZE = 20_000;
const KEYS = Array.from({ length: 25 }, (_, index) => `key-${index}.`);

/** Opens a Node response that nobody reads until `readRest`. */
async function stallNode(cache: Cache) {
  const response = new PassThrough();
  const html = injectIntoWritable(cache, response);
  html.write(SHELL);
  return {
    write: (markup: string) => html.write(markup),
    end: () => html.end(),
    queued: () => response.writableLength + response.readableLength,
    readRest: () => text(response),
  };
}

/** Opens a web stream whose reader takes the shell, asks for one more chunk, and then stalls. */
async function stallWeb(cache: Cache) {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const html = writable.getWriter();
  const write = (markup: string) => void html.write(Buffer.from(markup));
  const enqueue = vi.spyOn(ReadableStreamDefaultController.prototype, 'enqueue');
  const reader = injectIntoReadable(cache, readable).getReader();
  write(SHELL);
  const reads = [reader.read(), reader.read()];
  await reads[0];
  return {
    write,
    end: () => void html.close(),
    queued: () => enqueue.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0),
    async readRest() {
      enqueue.mockRestore();
      while (!(await reads.at(-1)!).done) reads.push(reader.read());
      return Buffer.concat(
        (await Promise.all(reads)).flatMap(({ value }) => value ?? []),
      ).toString();
    },
  };
}

describe.each([
  ['Node response', stallNode],
  ['web stream', stallWeb],
])('a stalled %s', (_, stall) => {
  it.each(['more HTML', 'the end'])(
    'is given no values until it is read, though %s follows, and then all of them',
    async (next) => {
      const cache = createCache();
      const page = await stall(cache);
      for (const key of KEYS) {
        cache.set(key, String(KEYS.indexOf(key)).padEnd(SIZE, 'x'));
        await nextTurn();
      }
      const last = next === 'more HTML' ? '<p>shows them</p>' : '';
      if (last) page.write(last);
      page.end();
      await nextTurn();
      const queued = page.queued();
      const output = await page.readRest();

      // Node's own buffers take up to 128 kB.
      expect(queued).toBeLessThan(10 * SIZE);
      expect(output.match(/key-\d+\./g)).toEqual(KEYS);
      expect(output.replace(/<script>.*<\/script>/, '|')).toBe(`${SHELL}|${last}`);
    },
  );
});
