import { loadContext, streamed } from 'react-keyed-cache/core';

/** One run of a manual stream, which sends what the test tells it to. */
interface Run {
  send(...chunks: string[]): void;
  end(): void;
  fail(error: unknown): void;
  signal: AbortSignal;
  isCancelled: boolean;
}

/** A stream of text that is fed by hand. Like Safari's, its `ReadableStream` is not async iterable. */
export function manualText(options?, name = 'text') {
  const runs: Run[] = [];
  const open = () => {
    const { signal } = loadContext();
    let run: Run;
    const stream = new ReadableStream<string>({
      start(controller) {
        run = {
          send: (...chunks) => chunks.forEach((chunk) => controller.enqueue(chunk)),
          end: () => controller.close(),
          fail: (error) => controller.error(error),
          signal,
          isCancelled: false,
        };
        runs.push(run);
      },
      cancel: () => void (run.isCancelled = true),
    });
    return Object.assign(stream, { [Symbol.asyncIterator]: undefined, values: undefined });
  };
  const reduce = (text: string, chunk: string) => text + chunk;
  return Object.assign(streamed(name, open, { initial: '', reduce, ...options }), { runs });
}
