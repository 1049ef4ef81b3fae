// The one module that changes an entry's value, its staleness and its failure. These functions leave
// the entry's load to the caller, who also reviews the entry and flushes the store afterwards.

import { notify, tellPlugins } from './events';
import { NOTHING, type Entry, type Failure, type Overlay } from './state';
import { dropTags, retag } from './tags';
import type { Cause } from './types';

/** Works out what readers see, and tells them. */
export function show(entry: Entry): void {
  let shown = entry.overlay ? entry.overlay.apply(entry.value) : entry.value;
  for (const plugin of entry.store.plugins) {
    if (plugin.transform) shown = plugin.transform(entry, shown);
  }
  entry.shown = shown;
  tellPlugins(entry, 'onShow');
  notify(entry);
}

/** Gives an entry an overlay, or takes it away. The caller calls `show`. */
export function setOverlay(entry: Entry, overlay: Overlay | undefined): void {
  entry.overlay = overlay;
}

/** Returns the value that a write builds on: all that the server has accepted, and nothing pending. */
export function acceptedValue(entry: Entry): unknown {
  return entry.overlay ? entry.overlay.accepted() : entry.value;
}

function storeValue(entry: Entry, value: unknown, cause: Cause): void {
  entry.value = entry.overlay ? entry.overlay.confirm(value) : value;
  tellPlugins(entry, 'onWrite', cause);
  show(entry);
}

/**
 * Makes a value the entry's confirmed one, as of `updatedAt`. It is fresh unless `invalidatedBy`
 * says why not. A `tags` function that throws does so before anything changes.
 */
export function writeValue(
  entry: Entry,
  value: unknown,
  cause: Cause,
  updatedAt: number,
  invalidatedBy?: Cause,
): void {
  retag(entry, value);
  entry.updatedAt = updatedAt;
  entry.invalidatedBy = invalidatedBy;
  entry.failure = undefined;
  storeValue(entry, value, cause);
}

/** Changes a part of the confirmed value, which stays as old and as stale as it was. */
export function amendValue(entry: Entry, value: unknown, cause: Cause): void {
  retag(entry, value);
  storeValue(entry, value, cause);
}

/** Puts a corrected value in place of the confirmed one, and changes nothing else. The caller calls `show`. */
export function replaceValue(entry: Entry, value: unknown): void {
  entry.value = value;
}

/** Has the next reader reload an entry. An explicit invalidation outranks any other cause. */
export function markStale(entry: Entry, cause: Cause): void {
  if (entry.invalidatedBy !== 'invalidate') entry.invalidatedBy = cause;
}

/** Records that a load ended without a value, and the failure if readers are to see one. */
export function recordTry(entry: Entry, failure: Failure | undefined = entry.failure): void {
  entry.triedAt = entry.store.now();
  entry.failure = failure;
}

/** Drops the last load's failure, once the next load has something to show. */
export function dropFailure(entry: Entry): void {
  entry.failure = undefined;
}

/** Drops an entry's value, failure, tags and overlay. */
export function emptyEntry(entry: Entry): void {
  dropTags(entry);
  entry.overlay?.discard();
  entry.value = NOTHING;
  entry.updatedAt = 0;
  entry.invalidatedBy = entry.failure = undefined;
  tellPlugins(entry, 'onReset');
  show(entry);
}
