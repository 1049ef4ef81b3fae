import type { Cache } from '../cache/cache';
import { soon } from '../data/deferred';
import { createInjector, type Injector, type StreamOptions } from './injector';
import { requestStoreOf } from './request-store';

/**
 * Returns the stream of `renderToReadableStream` with the store's values added to its HTML. The
 * browser takes them with `hydrateStream`.
 *
 * @example
 * const html = await renderToReadableStream(<App />);
 * return new Response(injectIntoReadable(requestCache, html, { nonce }));
 */
export function injectIntoReadable(
  cache: Cache,
  html: ReadableStream<Uint8Array>,
  options: StreamOptions = {},
): ReadableStream<Uint8Array> {
  const store = requestStoreOf(cache, 'injectIntoReadable');
  if (typeof html?.getReader !== 'function') {
    throw new TypeError(
      'injectIntoReadable() takes a cache and a web stream. Await renderToReadableStream() first.',
    );
  }
  let injector: Injector;
  let reader: ReadableStreamDefaultReader<Uint8Array>;
  let isCancelled = false;
  let hasBegun = false;

  const untilPulled = (): Promise<void> => new Promise(injector.whenReady);

  async function passOn(controller: ReadableStreamDefaultController): Promise<void> {
    try {
      for (let next; !(next = await reader.read()).done;) {
        // A script may have answered the pull that this chunk was read for.
        await untilPulled();
        if (isCancelled) return;
        injector.write(next.value);
        await untilPulled();
      }
      await injector.end();
      if (!isCancelled) controller.close();
    } catch (error) {
      injector.stop();
      controller.error(error);
    }
  }

  return new ReadableStream<Uint8Array>(
    {
      start(controller): void {
        injector = createInjector(store, options, (bytes) => {
          controller.enqueue(bytes);
          return false;
        });
        reader = html.getReader();
      },
      // It returns at once: while one pull is pending, a stream reports no further one.
      pull(controller): void {
        // Not at once, since `enqueue` itself pulls when several reads are waiting.
        if (hasBegun) soon(injector.resume);
        else void passOn(controller);
        hasBegun = true;
      },
      cancel(reason): Promise<void> {
        isCancelled = true;
        const cancelled = reader.cancel(reason);
        injector.stop();
        return cancelled;
      },
    },
    // Reading ahead would have React write fallbacks for what may be ready when the reader asks.
    { highWaterMark: 0 },
  );
}
