import type { Cache } from '../cache/cache';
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

  return new ReadableStream<Uint8Array>(
    {
      start(controller): void {
        injector = createInjector(store, options, (bytes) => controller.enqueue(bytes));
        reader = html.getReader();
      },
      async pull(controller): Promise<void> {
        try {
          let next = await reader.read();
          // A pull that passes nothing on is never repeated.
          while (next.value?.length === 0) next = await reader.read();
          if (isCancelled) return;
          if (!next.done) return injector.write(next.value);
          await injector.end();
          if (!isCancelled) controller.close();
        } catch (error) {
          injector.stop();
          throw error;
        }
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
