import { noop } from '../data/deferred';
import { textOf } from '../data/keys';
import type { KeyParts } from '../store/types';

/** The part of a `ReadableStream` that is used. Safari's is not async iterable. */
export interface ReadableChunks<Chunk> {
  getReader(): {
    // Not a union on `done`, from which TypeScript would infer a `Chunk` that includes `undefined`.
    read(): PromiseLike<{ done: boolean; value?: Chunk | undefined }>;
    cancel(): PromiseLike<void>;
  };
}

/** What the function of a stream returns, at once or as a promise. */
export type Chunks<Chunk> = AsyncIterable<Chunk> | ReadableChunks<Chunk>;

/** Either kind of source, being read. */
export interface ChunkReader {
  next(): PromiseLike<{ done?: boolean; value?: unknown }>;
  /** Tells the producer to stop. Nobody is left to hear of a failure to do so. */
  close(): void;
}

function quietly(close: () => unknown): () => void {
  return () => void new Promise((resolve) => resolve(close())).catch(noop);
}

/** Begins to read what a stream's function has returned. */
export function openChunks(source: unknown, key: KeyParts | undefined): ChunkReader {
  const chunks = source as Partial<AsyncIterable<unknown> & ReadableChunks<unknown>> | undefined;
  // A reader comes first: its `cancel` ends a pending read, where an iterator's `return` waits for it.
  const reader = chunks?.getReader?.();
  if (reader) return { next: () => reader.read(), close: quietly(() => reader.cancel()) };

  // Babel's async generators use the string where the engine lacks the symbol, as Hermes does.
  const iterator = chunks?.[Symbol.asyncIterator ?? '@@asyncIterator']?.();
  if (iterator) return { next: () => iterator.next(), close: quietly(() => iterator.return?.()) };
  throw new TypeError(
    `The function of ${textOf(key)} must return an async iterable or a ReadableStream` +
      (process.env.NODE_ENV !== 'production'
        ? '. For a Response, return its body. For a single value, use cached().'
        : ''),
  );
}
