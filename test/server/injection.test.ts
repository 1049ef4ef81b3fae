import { once } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
// @ts-expect-error jsdom has no types of its own
import { JSDOM } from 'jsdom';
import { cache as moduleCache, createCache, type Cache } from 'react-keyed-cache/core';
import { injectIntoReadable, injectIntoWritable } from 'react-keyed-cache/server';
import { describe, expect, it, vi } from 'vitest';

const OURS = /<script[^>]*>\(self\.__reactKeyedCache.*?<\/script>/g;

const BODY = [
  '<p title="a > b <i>" data-x=\'">\' class=plain>Grüße, 世界 🎉 &amp; 1 < 2</p>',
  '<!-- <b> --><!--$--><pre>\n\nkept</pre><textarea><b>text</b></textarea>',
  '<style>a > b { content: "<i>" }</style><noscript><b>off</b></noscript>',
  '<script>"</b><b>"</script><script>/*<!--<script></script><b>-->*/</script>',
  '<svg><title/><g><path d="M0 0"/><svg/></g><foreignObject><b>in</b></foreignObject></svg>',
  '<template><b>inert</b></template><select><option>one</option></select>',
  '<table><colgroup><col/><col/></colgroup><tbody><tr><td>cell<br></td></tr></tbody></table>',
].join('');
const HEAD = '<head><meta charset="utf-8"/><title>a <b> c</title></head>';
const DOCUMENT = `<!DOCTYPE html><html lang="en">${HEAD}<body>${BODY}</body></html>`;

/** Yields the bytes of some HTML in pieces, with a new value in the cache before each. */
async function* piecesOf(html: string, size: number, cache: Cache) {
  const bytes = Buffer.from(html);
  for (let start = 0; start < bytes.length; start += size) {
    cache.set(['piece', start], 'é </script>');
    await nextTurn();
    yield bytes.subarray(start, start + size);
  }
}

type Pieces = ReturnType<typeof piecesOf>;

async function throughNode(cache: Cache, pieces: Pieces, options = {}) {
  const response = new PassThrough();
  const written = text(response);
  const wrapper = injectIntoWritable(cache, response, options);
  for await (const piece of pieces) wrapper.write(piece);
  wrapper.end();
  return written;
}

function throughWeb(cache: Cache, pieces: Pieces, options = {}) {
  const html = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  return new Response(injectIntoReadable(cache, html, options)).text();
}

/** Parses and runs a page, and returns what is left of it and how many values it delivered. */
function load(html: string) {
  const { window } = new JSDOM(html, { runScripts: 'dangerously' });
  const messages: string[] = (window.__reactKeyedCache ?? []).map(([message]: string[]) => message);
  const markup: string = window.document.documentElement.outerHTML;
  const { compatMode } = window.document;
  window.close();
  return { markup, compatMode, values: messages.join().match(/"age":/g)?.length ?? 0 };
}

describe.each([
  ['a Node stream', throughNode],
  ['a web stream', throughWeb],
])('scripts in %s', (_, through) => {
  it.each([
    ['document', 1, DOCUMENT],
    ['document', 7, DOCUMENT],
    ['document', 5000, DOCUMENT],
    ['fragment', 3, BODY],
  ])('all run, and leave a %s cut every %i bytes as it was', async (_, size, html) => {
    const cache = createCache();
    const output = await through(cache, piecesOf(html, size, cache));

    expect(output.replace(OURS, '')).toBe(html);
    expect(load(output)).toEqual({ ...load(html), values: cache.entries().length });
  });

  it.each([
    ['<!DOCTYPE html><html><head></head><body class="page">', '<p>shown</p></body></html>'],
    ['', '<svg><text>shown</text></svg>'],
    ['', 'shown'],
  ])('come after %j, ahead of all that shows a value, with the nonce', async (before, after) => {
    const cache = createCache();
    const output = await through(cache, piecesOf(before + after, 1000, cache), { nonce: 'a+/=' });

    expect(output.split(OURS)).toEqual([before, after]);
    expect(output).toContain('<script nonce="a+/=">');
  });

  it('are not added to HTML that stops inside a tag', async () => {
    const cache = createCache();

    expect(await through(cache, piecesOf('<a title="cut', 1, cache))).toBe('<a title="cut');
  });

  it.each([
    [{ nonce: '"><script>' }, /"nonce"/],
    [{ maxWait: -1 }, /"maxWait"/],
    [{ filter: { prefix: 'a' } }, /"prefix"/],
  ])('refuse the options %j', async (options, message) => {
    const cache = createCache();

    await expect(async () => through(cache, piecesOf('', 1, cache), options)).rejects.toThrow(
      message,
    );
  });

  it('are never made from the process-wide store', async () => {
    await expect(async () => through(moduleCache, piecesOf('', 1, moduleCache))).rejects.toThrow(
      /module-level cache/,
    );
  });
});

describe('injectIntoWritable', () => {
  it('passes on back pressure', async () => {
    const response = new PassThrough({ highWaterMark: 16 });
    const wrapper = injectIntoWritable(createCache(), response);
    const piece = `<p>${'x'.repeat(100_000)}</p>`;
    expect([wrapper.write(piece), wrapper.write(piece)]).toEqual([false, false]);
    wrapper.end();
    await nextTurn();

    expect(response.writableLength).toBeLessThanOrEqual(piece.length);
    expect(await text(response)).toBe(piece + piece);
  });

  it('flushes a compressing response once for each burst', async () => {
    const flush = vi.fn();
    const response = Object.assign(new Writable({ write: (_, __, done) => done() }), { flush });
    const wrapper = injectIntoWritable(createCache(), response);
    wrapper.write('<p>');
    wrapper.write('</p>');
    await nextTurn();

    expect(flush).toHaveBeenCalledOnce();
  });

  it('destroys the response with the error that React gives', async () => {
    const response = new PassThrough();
    const error = new Error('fatal');
    injectIntoWritable(createCache(), response).destroy(error);

    expect(await once(response, 'error')).toEqual([error]);
  });

  it('refuses what is no stream', () => {
    expect(() => injectIntoWritable(createCache(), {} as never)).toThrow(/Node stream/);
  });
});

describe('injectIntoReadable', () => {
  it("passes on the stream's failure", async () => {
    const html = new ReadableStream({ pull: (controller) => controller.error(new Error('fatal')) });

    await expect(injectIntoReadable(createCache(), html).getReader().read()).rejects.toThrow(
      'fatal',
    );
  });

  it('refuses a stream that was not awaited', () => {
    expect(() => injectIntoReadable(createCache(), Promise.resolve() as never)).toThrow(/Await/);
  });
});
