// What `useCachePages` and `useCachePagesState` share.

import { useEffect } from 'react';
import { soon } from '../../data/deferred';
import { loadMore } from '../../pages/load-more';
import { abortPaging } from '../../pages/page-requests';
import {
  checkPager,
  cursorBeyond,
  pagesOf,
  walkPages,
  type Direction,
  type PageContext,
  type Pager,
} from '../../pages/pages';
import { pagingOf } from '../../pages/paging';
import { flush } from '../../store/events';
import { definitionOf } from '../../store/sources';
import type { SkippedArgs } from './read-types';
import type { Mode, Reader } from './reader';
import { useReader } from './use-reader';

/** The ways to extend a list, and how that stands. Neither promise rejects. */
export interface PageLoaders {
  /** Adds the next page. A call while it is loading joins that load. */
  loadNext: () => Promise<void>;
  /** Adds the previous page. A call while it is loading joins that load. */
  loadPrevious: () => Promise<void>;
  hasNext: boolean;
  hasPrevious: boolean;
  /** Whether a next or a previous page is loading. */
  isLoadingMore: boolean;
}

/** What follows the first argument of a paged read: arguments after a function, else a function. */
export type PagesSecond<First, Cursor, Result> = [First] extends [(...args: infer Args) => unknown]
  ? Readonly<Args> | SkippedArgs
  : (context: PageContext<Cursor>) => Result;

/** The options of a paged read: `Plain` after a `cachedPages` list, and `WithCursors` after a key. */
export type PagesThird<First, Plain, WithCursors> = [First] extends [(...args: never) => unknown]
  ? Plain
  : WithCursors;

/** A reader with what these hooks keep on it. */
interface PagesReader extends Reader {
  extenders?: Record<Direction, () => Promise<void>>;
}

function pagerOf(reader: Reader): Pager {
  return reader.source.options as unknown as Pager;
}

function extend(reader: Reader, direction: Direction): Promise<void> {
  const { entry, source } = reader;
  if (!entry?.node) return Promise.resolve();
  // Looked up at each attempt, since a later render's function may have a newer token.
  const loadPage: Pager['loadPage'] = (context) =>
    pagerOf(reader).loadPage(context, ...(source.args ?? []));
  return loadMore(entry, { ...pagerOf(reader), loadPage }, source.options, direction);
}

/**
 * Describes how a reader's list can grow, with the failure of the last try. A hydrating render
 * goes by `served`, the pages in the server's HTML.
 */
export function describePaging(
  reader: PagesReader,
  isHydrating: boolean,
  served: unknown,
): PageLoaders & { error: unknown } {
  const { entry } = reader;
  const paging = isHydrating ? undefined : entry && pagingOf(entry);
  // Cursors come from confirmed pages: the server knows nothing of an optimistic row.
  const confirmed = pagesOf(isHydrating ? served : entry?.value);
  const { next, previous } = (reader.extenders ??= {
    next: () => extend(reader, 'next'),
    previous: () => extend(reader, 'previous'),
  });
  return {
    loadNext: next,
    loadPrevious: previous,
    hasNext: cursorBeyond(pagerOf(reader), confirmed, 'next') !== undefined,
    hasPrevious: cursorBeyond(pagerOf(reader), confirmed, 'previous') !== undefined,
    isLoadingMore: !!(paging?.next ?? paging?.previous),
    error: paging?.error,
  };
}

/** Aborts a list's page requests if, once this tick is over, nobody reads it. */
function abortIfLeft({ entry }: Reader): void {
  soon(() => {
    if (!entry || entry.watchers.length) return;
    abortPaging(entry);
    flush(entry.store);
  });
}

/** Turns the arguments of a paged read, in either form, into those of an ordinary one. */
function toRead(first: unknown, second: unknown, options: unknown): [unknown, unknown, unknown] {
  const definition = typeof first === 'function' ? definitionOf(first) : undefined;
  if ((definition?.options as Partial<Pager> | undefined)?.loadPage)
    return [first, second, options];
  const usage = 'A paged read takes a list from cachedPages(), or a key';
  const pager = checkPager(usage, typeof first === 'function' ? undefined : second, options);
  return [first, () => walkPages(pager), pager];
}

/** Reads a paged list, given as a `cachedPages` list with its arguments or as a key with a function. */
export function usePagesReader(
  mode: Mode,
  first: unknown,
  second: unknown,
  options: unknown,
): Reader {
  const reader = useReader(mode, ...toRead(first, second, options));
  useEffect(() => () => abortIfLeft(reader), [reader]);
  return reader;
}
