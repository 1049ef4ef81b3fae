import { PassThrough } from 'node:stream';
import type { ReactNode } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { renderToReadableStream } from 'react-dom/server.browser';
import type { Cache } from 'react-keyed-cache';
import {
  injectIntoReadable,
  injectIntoWritable,
  type StreamOptions,
} from 'react-keyed-cache/server';
import { deferred, type Deferred } from '../../support/deferred';

/** A response that is being written. */
export interface Rendering {
  /** All that has been written. */
  html: string;
  /** What React passed to `onError`. */
  errors: unknown[];
  /** Resolves with the whole text, or rejects if the shell fails. */
  ended: Promise<string>;
  /** Has React give up on what is pending, as a server's time limit does. */
  abort: () => void;
  /** Closes the connection from the browser's side. */
  disconnect: () => void;
}

/** Streams an element. With a cache, that store's values travel too. */
export type Render = (element: ReactNode, cache?: Cache, options?: StreamOptions) => Rendering;

/** Renders with `renderToPipeableStream`. */
export const renderToNode: Render = (element, cache, options) => {
  const response = new PassThrough({ encoding: 'utf8' });
  const end = deferred<string>();
  const { pipe, abort } = renderToPipeableStream(element, {
    onShellReady: () => pipe(cache ? injectIntoWritable(cache, response, options) : response),
    onShellError: end.reject,
    onError: (error) => void rendering.errors.push(error),
  });
  const rendering: Rendering = {
    html: '',
    errors: [],
    ended: end.promise,
    abort,
    disconnect: () => response.destroy(),
  };
  response.on('data', (text) => (rendering.html += text));
  response.on('close', () => end.resolve(rendering.html));
  return rendering;
};

/** Renders with `renderToReadableStream`. A test file keeps to one renderer, as React requires. */
export const renderToWeb: Render = (element, cache, options) => {
  const controller = new AbortController();
  let reader: ReadableStreamDefaultReader<Uint8Array>;
  async function read(): Promise<string> {
    const html = await renderToReadableStream(element, {
      signal: controller.signal,
      onError: (error) => void rendering.errors.push(error),
    });
    // React 18 rejects this promise when the stream is cancelled.
    html.allReady.catch(() => {});
    reader = (cache ? injectIntoReadable(cache, html, options) : html).getReader();
    const decoder = new TextDecoder();
    for (let next; !(next = await reader.read()).done;) {
      rendering.html += decoder.decode(next.value, { stream: true });
    }
    return rendering.html;
  }
  const rendering: Rendering = {
    html: '',
    errors: [],
    ended: Promise.resolve().then(read),
    abort: () => controller.abort(),
    disconnect: () => void reader.cancel(),
  };
  return rendering;
};

/** Makes a backend that answers for a name when the test says so. */
export function manualBackend() {
  const answers = new Map<string, Deferred<unknown>>();
  const answerFor = (name: string) => answers.get(name) ?? answers.set(name, deferred()).get(name)!;
  const loads: string[] = [];
  return {
    loads,
    load: (name: string) => (loads.push(name), answerFor(name).promise),
    answer: (name: string, value: unknown = `${name} from the server`) =>
      answerFor(name).resolve(value),
    fail: (name: string, error: unknown) => answerFor(name).reject(error),
  };
}
