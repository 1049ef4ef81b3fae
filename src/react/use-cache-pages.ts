import { useEffect } from 'react';
import { soon } from '../data/deferred';
import { isPlainObject, isSameFields } from '../data/plain';
import { loadMore } from '../pages/load-more';
import { abortPaging } from '../pages/page-requests';
import {
  cursorBeyond,
  pagesOf,
  walkPages,
  type Direction,
  type PageContext,
  type Pager,
} from '../pages/pages';
import { pagingOf } from '../pages/paging';
import { findEntry } from '../store/entry';
import { flush } from '../store/events';
import { NOTHING } from '../store/state';
import type { Key, LoadContext, ReadOptions } from '../store/types';
import { required, useStoreInScope } from './context';
import type { Mode, Reader } from './reader';
import { useReader } from './use-reader';
import { selectFrom, visibleValue } from './value-view';

/** The options of `useCachePages`. The entry's value is the array of pages. */
export interface PagesOptions<Page, Cursor, Selected = Page[]> extends ReadOptions<
  Page[],
  Selected
> {
  /** The cursor of the first page. */
  first: Cursor;
  /** The cursor of the page after the last one; `null` or `undefined` at the end. */
  next: (page: Page, pages: readonly Page[]) => NoInfer<Cursor> | null | undefined;
  /** The cursor of the page before the first one; `null` or `undefined` at the start. */
  previous?: (page: Page, pages: readonly Page[]) => NoInfer<Cursor> | null | undefined;
  /** The most pages to hold. One more drops a page from the other end. */
  maxPages?: number;
}

/** What `useCachePages` returns beside the pages. None of its promises rejects. */
export interface PageControls {
  /** Adds the next page. A call while it is loading joins that load. */
  loadNext: () => Promise<void>;
  /** Adds the previous page. A call while it is loading joins that load. */
  loadPrevious: () => Promise<void>;
  hasNext: boolean;
  hasPrevious: boolean;
  /** Whether a next or a previous page is loading. */
  isLoadingMore: boolean;
  /** What the latest `loadNext` or `loadPrevious` failed with. */
  error: unknown;
  /** Loads all the pages afresh and swaps them in at once. */
  invalidate: () => Promise<void>;
}

/** A reader with what this hook keeps on it. */
interface PagesReader extends Reader {
  result?: [unknown, PageControls];
}

function pagerOf(reader: Reader): Pager {
  return reader.source.options as unknown as Pager;
}

function extender(reader: Reader, direction: Direction): () => Promise<void> {
  return () =>
    reader.entry?.node
      ? loadMore(reader.entry, pagerOf(reader), reader.source.options, direction)
      : Promise.resolve();
}

function viewPages(reader: PagesReader, isHydrating: boolean): unknown {
  const { entry } = reader;
  const value = visibleValue(reader, isHydrating);
  if (value === NOTHING) return value;
  const paging = isHydrating ? undefined : entry && pagingOf(entry);
  // Cursors come from confirmed pages: the server knows nothing of an optimistic row.
  const confirmed = pagesOf(isHydrating ? value : entry?.value);
  const has = (direction: Direction): boolean =>
    cursorBeyond(pagerOf(reader), confirmed, direction) !== undefined;

  const [lastPages, last] = reader.result ?? [];
  const pages = selectFrom(reader, value);
  const next: PageControls = {
    loadNext: last?.loadNext ?? extender(reader, 'next'),
    loadPrevious: last?.loadPrevious ?? extender(reader, 'previous'),
    hasNext: has('next'),
    hasPrevious: has('previous'),
    isLoadingMore: !!(paging?.next ?? paging?.previous),
    error: paging?.error,
    invalidate: reader.invalidate as () => Promise<void>,
  };
  const controls = last && isSameFields(last, next) ? last : next;
  if (controls !== last || !Object.is(pages, lastPages)) reader.result = [pages, controls];
  return reader.result;
}

function checkPager(loadPage: unknown, options: unknown): Pager {
  if (
    typeof loadPage !== 'function' ||
    !isPlainObject(options) ||
    typeof options.next !== 'function'
  ) {
    throw new TypeError('useCachePages takes a key, a function and the options "first" and "next"');
  }
  const { previous, maxPages } = options;
  if (previous !== undefined && typeof previous !== 'function') {
    throw new TypeError(
      'Invalid option "previous"' +
        (process.env.NODE_ENV !== 'production' ? ': it must be a function.' : ''),
    );
  }
  if (
    maxPages !== undefined &&
    maxPages !== Infinity &&
    !(Number.isInteger(maxPages) && (maxPages as number) > 0)
  ) {
    throw new TypeError(
      'Invalid option "maxPages"' +
        (process.env.NODE_ENV !== 'production' ? ': it must be a whole number from 1 up.' : ''),
    );
  }
  // A list on screen reloads all its pages, which only its reader's function can do.
  return { ...options, loadPage, isOnlyLoader: true } as unknown as Pager;
}

/** Aborts a list's page requests if, once this tick is over, nobody reads it. */
function abortIfLeft({ entry }: Reader): void {
  soon(() => {
    if (!entry || entry.watchers.length) return;
    abortPaging(entry);
    flush(entry.store);
  });
}

const MODE: Mode = { hook: useCachePages, view: viewPages };

/**
 * Reads a list page by page, as one entry whose value is the array of pages. It suspends for the
 * first page only.
 *
 * @example
 * const [pages, { loadNext, hasNext }] = useCachePages('feed', ({ cursor }) => api.feed(cursor), {
 *   first: 0,
 *   next: (page) => page.nextCursor,
 * });
 */
export function useCachePages<Cursor, Result, Selected = Array<Awaited<Result>>>(
  key: Key,
  loadPage: (context: PageContext<Cursor>) => Result,
  options: PagesOptions<Awaited<Result>, Cursor, Selected>,
): [pages: Selected, controls: PageControls];
/** Reads a list page by page, or nothing while the key is `null`. */
export function useCachePages<Cursor, Result, Selected = Array<Awaited<Result>>>(
  key: Key | null,
  loadPage: (context: PageContext<Cursor>) => Result,
  options: PagesOptions<Awaited<Result>, Cursor, Selected>,
): [pages: Selected | undefined, controls: PageControls];
export function useCachePages(key: Key | null, loadPage: unknown, options: unknown): unknown {
  const store = useStoreInScope();
  const pager = checkPager(loadPage, options);
  const walk = (context: LoadContext): Promise<unknown[]> =>
    walkPages(findEntry(required(store), context.key)!, pager, context);
  const reader = useReader(MODE, key, walk, pager);
  useEffect(() => () => abortIfLeft(reader), [reader]);
  return reader.lastView;
}
