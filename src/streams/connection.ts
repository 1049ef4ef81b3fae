// Reads one stream, and folds its chunks into a value. It knows nothing of what a store does with that.

import { textOf } from '../data/keys';
import { NOTHING, type Entry } from '../store/state';
import { openChunks, type ChunkReader } from './chunks';
import { nextTask, onNextFrame, SLICE } from './pacing';

/** How chunks make a value. `initial` is `NOTHING` if a stream must have a chunk to have a value. */
export interface Folding {
  initial: unknown;
  reduce(value: unknown, chunk: unknown): unknown;
}

/** One call of a stream's function. */
export interface Connection {
  readonly entry: Entry;
  /** Its signal is the one that `loadContext` gave the function. Aborting it closes the stream. */
  readonly controller: AbortController;
  readonly folding: Folding;
  /** All the chunks so far, folded. */
  value: unknown;
  /** Absent until the function has returned its stream, and once that has ended. */
  reader?: ChunkReader;
  /** Set while chunks wait for the next frame. */
  cancelFrame?: () => void;
  /** When the first chunk since the last pause was taken. */
  busySince?: number;
}

/** Cancels the render that is scheduled for the next frame. */
function cancelFrame(connection: Connection): void {
  connection.cancelFrame?.();
  connection.cancelFrame = connection.busySince = undefined;
}

function closeReader(connection: Connection): void {
  connection.reader?.close();
  connection.reader = undefined;
}

/** Waits for what a stream's function has returned, and begins to read it. */
export async function open(connection: Connection, result: unknown): Promise<void> {
  const { signal } = connection.controller;
  connection.reader = openChunks(await result, connection.entry.key);
  if (signal.aborted) return closeReader(connection);
  signal.addEventListener('abort', () => {
    cancelFrame(connection);
    closeReader(connection);
  });
}

/** Folds the next chunk into the value. Resolves to `false` if the stream has ended or was closed. */
export async function takeChunk(connection: Connection): Promise<boolean> {
  const { reader, folding } = connection;
  if (!reader) return false;
  try {
    const { done, value: chunk } = await reader.next();
    if (done) connection.reader = undefined;
    if (!connection.reader) return false;
    connection.value = folding.reduce(connection.value, chunk);
    return true;
  } catch (error) {
    closeReader(connection);
    throw error;
  }
}

/** Takes chunks to the stream's end. If there is a `showValue`, it is called at most once a frame. */
export async function takeRest(connection: Connection, showValue?: () => void): Promise<void> {
  const { store } = connection.entry;
  const onFrame = (): void => {
    cancelFrame(connection);
    showValue!();
  };
  try {
    while (await takeChunk(connection)) {
      if (showValue && connection.reader) connection.cancelFrame ??= onNextFrame(onFrame);
      // Chunks that are ready arrive as microtasks, which leave no room for a frame or a click.
      if (store.now() - (connection.busySince ??= store.now()) < SLICE) continue;
      await nextTask();
      connection.busySince = undefined;
    }
  } finally {
    cancelFrame(connection);
  }
}

/** Returns the value of a stream that has ended, or throws if it has none. */
export function finalValue({ entry, value }: Connection): unknown {
  if (value !== NOTHING) return value;
  throw new Error(
    `The stream of ${textOf(entry.key)} ended without a chunk` +
      (process.env.NODE_ENV !== 'production'
        ? '. Give it an `initial` value to stand for an empty stream.'
        : ''),
  );
}
