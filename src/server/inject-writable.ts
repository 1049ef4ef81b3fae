import { Writable } from 'node:stream';
import type { Cache } from '../cache/cache';
import { soon } from '../data/deferred';
import { createInjector, type StreamOptions } from './injector';
import { requestStoreOf } from './request-store';

/**
 * Wraps a Node response for `renderToPipeableStream`, so that the store's values travel with the HTML.
 * The browser takes them with `hydrateStream`.
 *
 * @example
 * const { pipe } = renderToPipeableStream(<App />, {
 *   onShellReady: () => pipe(injectIntoWritable(requestCache, response, { nonce })),
 * });
 */
export function injectIntoWritable(
  cache: Cache,
  destination: Writable,
  options: StreamOptions = {},
): Writable {
  const store = requestStoreOf(cache, 'injectIntoWritable');
  if (typeof destination?.write !== 'function') {
    throw new TypeError('injectIntoWritable() takes a cache and a Node stream, such as a response');
  }
  let isFlushQueued = false;

  /** Compression holds output back until it is flushed, which React can no longer do itself. */
  function flushSoon(): void {
    if (isFlushQueued) return;
    isFlushQueued = true;
    soon(() => {
      isFlushQueued = false;
      if (!wrapper.destroyed) (destination as { flush?: () => void }).flush?.();
    });
  }

  const injector = createInjector(store, options, (bytes) => {
    flushSoon();
    return destination.write(bytes);
  });

  const wrapper: Writable = new Writable({
    write(chunk: Uint8Array, _encoding, done): void {
      // A script may have filled the response since the last chunk.
      injector.whenReady(() => {
        injector.write(chunk);
        injector.whenReady(done);
      });
    },
    final(done): void {
      void injector.end().then(() => {
        if (!wrapper.destroyed) destination.end();
        done();
      });
    },
    destroy(error, done): void {
      injector.stop();
      if (!wrapper.writableFinished) destination.destroy(error ?? undefined);
      // The destination reports the error, as it would had React destroyed it directly.
      done(null);
    },
  });

  destination.on('drain', injector.resume);
  // React aborts its render when the stream that it writes to closes.
  destination.on('close', () => wrapper.destroy());
  destination.on('error', () => wrapper.destroy());
  if (destination.destroyed) wrapper.destroy();
  return wrapper;
}
