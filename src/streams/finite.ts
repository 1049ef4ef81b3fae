// A finite stream is one load. What has come so far is shown in the value's place and never stored.

import { flush } from '../store/events';
import { featureOf } from '../store/shared';
import { NOTHING, type Entry, type Store } from '../store/state';
import { dropFailure, markStale, show } from '../store/values';
import { finalValue, open, takeChunk, takeRest, type Connection } from './connection';

/** The value so far of each entry whose stream has sent a chunk and not ended. */
type Partials = Map<Entry, unknown>;

function createPartials(store: Store): Partials {
  const partials: Partials = new Map();
  store.plugins.add({
    // An optimistic change is made to the confirmed value, and holds the stream back until it settles.
    transform: (entry, value) =>
      partials.has(entry) && !entry.overlay?.isPending() ? partials.get(entry) : value,
    describe: (entry) => (partials.has(entry) ? { isOptimistic: !!entry.overlay } : undefined),
    onWrite(entry, cause) {
      // In mid-stream, only a `set` is newer than the chunks: not a restored value, nor a patched old one.
      if (cause === 'set' || !entry.load?.attempt) partials.delete(entry);
    },
    onLoadEnd: (entry) => partials.delete(entry) && show(entry),
  });
  return partials;
}

function showPartial({ entry, value, controller }: Connection): void {
  const { store, load } = entry;
  if (load?.attempt?.controller !== controller) return;
  featureOf(store, 'streams', createPartials).set(entry, value);
  // The old value may be fresh, as when `poll` began this load, but a caller must not get half the new one.
  if (entry.value !== NOTHING && !entry.invalidatedBy) markStale(entry, 'stream');
  load.hasProgress = true;
  dropFailure(entry);
  show(entry);
  flush(store);
}

/** Reads a stream to its end, showing each stage of it, and resolves with its final value. */
export async function loadFinite(connection: Connection, result: unknown): Promise<unknown> {
  // Hydration has to repeat what a server rendered, and can be given only a stored value.
  const showValue = connection.entry.store.isForRequest ? undefined : () => showPartial(connection);
  await open(connection, result);
  if (await takeChunk(connection)) showValue?.();
  await takeRest(connection, showValue);
  return finalValue(connection);
}
