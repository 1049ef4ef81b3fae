import { endLoad } from './attempts';
import { notify } from './events';
import { NOTHING, type Entry, type Source } from './state';
import { addTags, dropTags, retag, tagsFor } from './tags';
import { wake } from './waking';

/** Works out what readers see, and tells them. */
export function show(entry: Entry): void {
  entry.shown = entry.overlay ? entry.overlay.apply(entry.value) : entry.value;
  if (entry.shown !== NOTHING) wake(entry);
  notify(entry);
}

/** Returns the value that a write builds on: all that the server has accepted, and nothing pending. */
export function acceptedValue(entry: Entry | undefined): unknown {
  return entry?.overlay ? entry.overlay.accepted() : entry?.value;
}

/** Makes a value the entry's confirmed, fresh one. A load in flight is the caller's concern. */
export function writeValue(entry: Entry, value: unknown, updatedAt: number): void {
  retag(entry, value);
  entry.value = value;
  entry.updatedAt = updatedAt;
  entry.changedAt &&= undefined;
  entry.invalidatedBy = entry.failure = undefined;
  entry.overlay?.confirm();
  show(entry);
}

/** Empties an entry and aborts its load. */
export function resetEntry(entry: Entry): void {
  endLoad(entry);
  dropTags(entry);
  entry.overlay?.discard();
  if (entry.getServed) entry.getServed = undefined;
  entry.value = NOTHING;
  entry.updatedAt = 0;
  entry.invalidatedBy = entry.failure = undefined;
  show(entry);
}

/**
 * Records a reader's or caller's function and options. The first one's `gcTime` replaces the
 * store's default; after that the longest applies. `ttl` is left to those who watch or hold it.
 */
export function adoptSource(entry: Entry, source: Source): void {
  const { options } = source;
  if (options.tags) addTags(entry, tagsFor(options, entry.value));
  if (!entry.watchers.length)
    entry.ttl = entry.hold ? Math.min(entry.ttl, options.ttl) : options.ttl;
  entry.gcTime = entry.source ? Math.max(entry.gcTime, options.gcTime) : options.gcTime;
  entry.source = source;
}
