// A live stream's load ends with its first chunk. The connection stays open while the entry is in use,
// and writes each later value. Without a connection the value is stale, so the next reader opens one.

import { share } from '../data/sharing';
import { callLater, emit, flush, notify, report, safely } from '../store/events';
import { invalidateEntry } from '../store/invalidation';
import { requestLoad, resumeLoad } from '../store/loads';
import { review } from '../store/retention';
import { retryDelayOf } from '../store/retries';
import { featureOf } from '../store/shared';
import { NOTHING, type Entry, type Load, type Options, type Store } from '../store/state';
import { markStale, recordTry, writeValue } from '../store/values';
import { finalValue, open, takeChunk, takeRest, type Connection } from './connection';

/** A store's live entries, each with its connection from its first chunk until it closes. */
type Connections = WeakMap<Entry, Connection | undefined>;

function connectionsOf(store: Store): Connections {
  return featureOf(store, 'liveStreams', createConnections);
}

/** Closes an entry's connection, and says whether it had one. */
function disconnect(entry: Entry): boolean {
  const connections = connectionsOf(entry.store);
  const connection = connections.get(entry);
  if (!connection) return false;
  connections.set(entry, undefined);
  callLater(entry.store, () => connection.controller.abort());
  return true;
}

function markIfDisconnected(entry: Entry): void {
  const { store, value, invalidatedBy } = entry;
  // A server's render reads an entry several times, and must find the first value fresh each time.
  if (store.isForRequest || value === NOTHING || invalidatedBy) return;
  if (!connectionsOf(store).get(entry)) markStale(entry, 'stream');
}

function closeIfUnused(entry: Entry): void {
  const isUsed = entry.watchers.length || entry.keepCount;
  // An invalidation, unlike a mere mark, also tells whatever was computed from this entry.
  if (!isUsed && !entry.load && disconnect(entry)) invalidateEntry(entry, 'stream');
}

/** Starts a load that waits out a backoff, if the entry is watched and has lost its connection. */
function reconnect(entry: Entry): void {
  const { store, failure, source } = entry;
  const isLost = entry.watchers.length && !entry.load && !connectionsOf(store).get(entry);
  // With nothing to show, readers get the error, and their error boundary decides when to try again.
  if (!isLost || entry.value === NOTHING || failure?.isFatal) return;
  const policy = { retry: Infinity, retryDelay: source!.options.retryDelay };
  const delay = safely(() => retryDelayOf(policy, failure?.repeats ?? 1, failure?.error));
  if (delay === undefined) return;

  // Even with `retryDelay: 0`, a stream that ends at once must not reconnect within one task.
  const load = requestLoad(entry, 'stream', undefined, { delay: Math.max(delay, 1) })!;
  load.stopListening = store.defaults.environment.subscribe(() => {
    if (load.retryAt) resumeLoad(entry, load);
    flush(store);
  });
}

function createConnections(store: Store): Connections {
  const connections: Connections = new WeakMap();
  const settleLater = (entry: Entry): void => {
    if (!connections.has(entry)) return;
    callLater(store, () => {
      closeIfUnused(entry);
      reconnect(entry);
    });
  };
  store.plugins.add({
    onWrite(entry) {
      if (!connections.has(entry)) return;
      markIfDisconnected(entry);
      if (!connections.get(entry)) settleLater(entry);
    },
    onLoadStart(entry) {
      if (disconnect(entry)) markIfDisconnected(entry);
    },
    onLoadEnd: settleLater,
    onUnused: settleLater,
    onReset: disconnect,
    onDrop: disconnect,
  });
  return connections;
}

/** Makes an entry a live one. On the first call it may hold a restored value, which has no connection. */
export function joinLive(entry: Entry): void {
  const connections = connectionsOf(entry.store);
  if (connections.has(entry)) return;
  connections.set(entry, undefined);
  markIfDisconnected(entry);
}

function isOpen(connection: Connection): boolean {
  return connectionsOf(connection.entry.store).get(connection.entry) === connection;
}

function writeLatest(connection: Connection): void {
  const { entry } = connection;
  const { store } = entry;
  if (!isOpen(connection)) return;
  try {
    writeValue(entry, share(entry.value, connection.value), 'stream', store.now());
    emit(entry, 'set', 'stream');
    review(entry);
  } catch (error) {
    // The `tags` function threw.
    report(store, error, entry.key);
  }
  flush(store);
}

function recordFailure(entry: Entry, { keepOnError, meta }: Options, error: unknown): void {
  const isFatal = keepOnError === false;
  recordTry(entry, { error, repeats: 1, attempts: 1, isFatal });
  emit(entry, 'error', 'stream', { error });
  report(entry.store, error, entry.key, { meta, isKnown: isFatal });
  notify(entry);
}

/** Follows a stream from its first chunk until it ends, fails or is closed. */
async function follow(connection: Connection, load: Load): Promise<void> {
  const { entry, controller } = connection;
  let written = connection.value;
  const write = (): void => {
    written = connection.value;
    writeLatest(connection);
  };
  // Later values must not overtake the first.
  await load.promise;
  if (!isOpen(connection)) return controller.abort();
  const failure = await takeRest(connection, write).catch((error: unknown) => ({ error }));
  if (!Object.is(written, connection.value)) write();
  if (!isOpen(connection)) return;

  disconnect(entry);
  markIfDisconnected(entry);
  if (failure) recordFailure(entry, load.source.options, failure.error);
  reconnect(entry);
  flush(entry.store);
}

/** Resolves with a stream's first value, and leaves the stream open for as long as the entry is in use. */
export async function loadLive(connection: Connection, result: unknown): Promise<unknown> {
  const { entry, controller } = connection;
  const load = entry.load!;
  await open(connection, result);
  const hasChunk = await takeChunk(connection);
  if (!hasChunk || entry.store.isForRequest || load.attempt?.controller !== controller) {
    controller.abort();
    return finalValue(connection);
  }
  disconnect(entry);
  connectionsOf(entry.store).set(entry, connection);
  void follow(connection, load);
  return connection.value;
}
