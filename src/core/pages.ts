import { callSource } from './attempts';
import { createEntry } from './entry';
import { emit, flush, notify, safely } from './events';
import { matchesEntry, parseFilter } from './filters';
import { markEntry, reloadWatched } from './invalidation';
import { textOf, toParts } from './keys';
import { requestLoad } from './loads';
import { dropEntry } from './retention';
import { nextId } from './shared';
import { NOTHING, type Entry, type Options, type Outcome, type Paging, type Plugin } from './state';
import { retag } from './tags';
import type { LoadContext } from './types';
import { show } from './values';

/** What the function of `useCachePages` receives. */
export interface PageContext<Cursor> extends LoadContext {
  readonly cursor: Cursor;
}

/** How to load a list's pages and find one from another. */
export interface Pager {
  loadPage: (context: PageContext<unknown>) => unknown;
  first: unknown;
  next: (page: unknown, pages: readonly unknown[]) => unknown;
  previous?: (page: unknown, pages: readonly unknown[]) => unknown;
  maxPages?: number;
}

/** An end of a list. */
export type Direction = 'next' | 'previous';

function pagesOf(entry: Entry): readonly unknown[] {
  return Array.isArray(entry.value) ? entry.value : [];
}

/** Returns the cursor of the page beyond one end, or `undefined` if the list ends there. */
export function cursorBeyond(
  pager: Pager,
  pages: readonly unknown[],
  direction: Direction,
): unknown {
  if (!pages.length) return;
  return pager[direction]?.(pages.at(direction === 'next' ? -1 : 0), pages) ?? undefined;
}

/** Loads as many pages as the entry holds, each by the cursor in the fresh page before it. */
export async function walkPages(
  entry: Entry,
  pager: Pager,
  { key, signal }: LoadContext,
): Promise<unknown[]> {
  if (entry.value === NOTHING && entry.paging) entry.paging.start = entry.paging.error = undefined;
  const count = Math.min(pagesOf(entry).length, pager.maxPages ?? Infinity);
  const attempt = entry.load!.attempt!;
  const { options } = entry.load!.source;
  const pages: unknown[] = [];
  let cursor = entry.paging?.start ?? pager.first;
  do {
    const args = [{ key, signal, cursor }];
    pages.push(await callSource(entry.store, { fn: pager.loadPage, args, options }, attempt));
    cursor = cursorBeyond(pager, pages, 'next');
  } while (pages.length < count && cursor !== undefined && !signal.aborted);
  return pages;
}

/** Loads one page in an entry of its own, which brings retries, events and aborting with it. */
async function requestPage(
  entry: Entry,
  paging: Paging,
  pager: Pager,
  options: Options,
  cursor: unknown,
): Promise<Outcome> {
  const request = createEntry(entry.store, entry.key, [nextId()]);
  const fn = ({ key, signal }: LoadContext): unknown => pager.loadPage({ key, signal, cursor });
  request.list = entry;
  paging.requests.add(request);
  // Watching keeps it off the idle list, where it would count against `maxEntries`.
  request.watchers = new Set([{}]);
  const load = requestLoad(request, 'page', { fn, args: undefined, options });
  flush(entry.store);
  const outcome = await load?.promise;
  paging.requests.delete(request);
  dropEntry(request);
  return outcome;
}

/** Aborts the loads that extend a list. */
export function abortPaging(entry: Entry): void {
  entry.paging?.requests.forEach(dropEntry);
}

/** Adds a page to what the entry holds now. The list is as old as before, and as stale. */
function addPage(
  entry: Entry,
  paging: Paging,
  pager: Pager,
  direction: Direction,
  page: unknown,
  cursor: unknown,
): void {
  const all = direction === 'next' ? [...pagesOf(entry), page] : [page, ...pagesOf(entry)];
  const excess = Math.max(all.length - (pager.maxPages ?? Infinity), 0);
  const pages = direction === 'next' ? all.slice(excess) : all.slice(0, all.length - excess);
  retag(entry, pages);
  if (direction === 'previous') paging.start = cursor;
  else if (excess) paging.start = cursorBeyond(pager, all.slice(0, excess), 'next');
  entry.value = pages;
  show(entry);
  emit(entry, 'set', 'page');
}

async function reloadsLanded(entry: Entry): Promise<void> {
  // A reload that waits for a mutation has not begun, and will walk the added page too.
  while (entry.load && !entry.overlay?.isPending()) await entry.load.promise;
}

function isSameCursor(left: unknown, right: unknown): boolean {
  try {
    return left === right || textOf(toParts([left])) === textOf(toParts([right]));
  } catch {
    // Cursors that cannot be compared by content are taken to be equal, or the page would never land.
    return left !== undefined && right !== undefined;
  }
}

async function extend(
  entry: Entry,
  paging: Paging,
  pager: Pager,
  options: Options,
  direction: Direction,
): Promise<void> {
  const { store } = entry;
  let isOutdated = false;
  let isStopped = false;
  const follow: Plugin = {
    onCommand({ type, filter }) {
      if (
        filter !== undefined &&
        !safely(() => matchesEntry(parseFilter(filter), entry)) &&
        entry.value !== NOTHING
      )
        return;
      if (type === 'invalidate') isOutdated = true;
      else {
        isStopped = true;
        abortPaging(entry);
      }
    },
  };

  store.plugins.add(follow);
  try {
    if (entry.load) await reloadsLanded(entry);
    for (
      let cursor;
      !isStopped &&
      entry.node &&
      (cursor = cursorBeyond(pager, pagesOf(entry), direction)) !== undefined;
    ) {
      isOutdated = false;
      const outcome = await requestPage(entry, paging, pager, options, cursor);
      if (!outcome) return;
      if ('error' in outcome) throw outcome.error;
      await reloadsLanded(entry);
      // If a reload or a write has moved the end of the list, this page no longer follows it.
      if (
        isStopped ||
        !entry.node ||
        !isSameCursor(cursor, cursorBeyond(pager, pagesOf(entry), direction))
      )
        continue;

      addPage(entry, paging, pager, direction, outcome.value, cursor);
      if (!isOutdated) return;
      markEntry(entry, 'invalidate');
      return void reloadWatched(store, [entry]);
    }
  } finally {
    store.plugins.delete(follow);
  }
}

/** Loads the page beyond one end of a list, unless that is under way. Never rejects. */
export function loadMore(
  entry: Entry,
  pager: Pager,
  options: Options,
  direction: Direction,
): Promise<void> {
  const paging = (entry.paging ??= { requests: new Set() });
  if (paging[direction]) return paging[direction];
  if (cursorBeyond(pager, pagesOf(entry), direction) === undefined) return Promise.resolve();

  const settle = (error: unknown): void => {
    paging[direction] = undefined;
    paging.error = error;
    notify(entry);
    flush(entry.store);
  };
  paging.error = undefined;
  paging[direction] = extend(entry, paging, pager, { ...options, tags: undefined }, direction).then(
    settle,
    settle,
  );
  notify(entry);
  flush(entry.store);
  return paging[direction];
}
