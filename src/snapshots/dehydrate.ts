import { storeOf, type Cache } from '../cache/cache';
import { isPlainObject } from '../data/plain';
import { findServed } from '../requests/served';
import { findEntries, parseFilter } from '../store/filters';
import { nextId } from '../store/shared';
import { NOTHING, type Entry } from '../store/state';
import type { Filter } from '../store/types';
import { SNAPSHOT_VERSION, type Snapshot, type SnapshotEntry } from './format';

/** How values are written for their way to the browser. */
export interface SnapshotOptions {
  /**
   * The page may be served again later, as from a static build or a CDN. Each value then carries
   * its date, and one that is past its `ttl` by the browser's clock reloads once it is shown.
   * Default: `true` in a Server Component, and otherwise `false`.
   */
  cacheable?: boolean;
}

/** Throws unless these are options whose `cacheable` is valid. */
export function checkCacheable(options: SnapshotOptions): void {
  if (!isPlainObject(options as unknown)) throw new TypeError('Options must be an object');
  if (typeof (options.cacheable ?? false) !== 'boolean') {
    throw new TypeError('Invalid option "cacheable": it must be true or false.');
  }
}

/** Describes an entry that has a value. A field that says nothing is left out, to save bytes. */
export function toSnapshotEntry(entry: Entry, isDated?: boolean): SnapshotEntry {
  const { store, value } = entry;
  const served = store.isForRequest ? findServed(entry) : undefined;
  const rendered = served?.getValue && !entry.overlay ? served.getValue() : value;
  return {
    key: [...entry.key!],
    value,
    age: Math.max(Math.floor(store.now() - entry.updatedAt), 0),
    ...(isDated && { loadedAt: Math.ceil(entry.updatedAt) }),
    ...(entry.tags && { tags: [...entry.tags] }),
    ...(entry.invalidatedBy && { isInvalidated: true }),
    ...(!Object.is(rendered, value) && { rendered }),
    ...(served?.wasLoading && { wasLoading: true }),
  };
}

async function whenLoaded(entry: Entry, isDated?: boolean): Promise<SnapshotEntry | null> {
  await entry.load!.promise;
  return entry.value === NOTHING ? null : toSnapshotEntry(entry, isDated);
}

/** Next.js allows no random number in a prerender. The start of the process and a count will do. */
function createId(): string {
  return [performance.timeOrigin * 1000, performance.now() * 1000, nextId()]
    .map((part) => Math.floor(part).toString(36))
    .join('-');
}

/**
 * Makes a snapshot of a store's keyed values, or of those that `filter` matches. It leaves out errors
 * and optimistic changes. First loads in flight are in it as promises, which Server Components can
 * pass to `<HydrateCache>`.
 *
 * @example
 * void getTodos.prefetch();
 * return <HydrateCache snapshot={dehydrate(cache, 'todos')}><Todos /></HydrateCache>;
 */
export function dehydrate(
  cache: Cache,
  filter: Filter = [],
  options: SnapshotOptions = {},
): Snapshot {
  checkCacheable(options);
  const { cacheable } = options;
  const found = findEntries(storeOf(cache), parseFilter(filter));
  const entries = found
    .filter(({ value }) => value !== NOTHING)
    .map((entry) => toSnapshotEntry(entry, cacheable));
  const pending = found
    .filter(({ value, load }) => value === NOTHING && load)
    .map((entry) => ({ key: [...entry.key!], promise: whenLoaded(entry, cacheable) }));
  return {
    version: SNAPSHOT_VERSION,
    id: createId(),
    entries,
    ...(pending.length > 0 && { pending }),
  };
}
