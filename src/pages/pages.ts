import { callSource } from '../store/attempts';
import type { Entry } from '../store/state';
import type { LoadContext } from '../store/types';
import { pagingOf } from './paging';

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

/** Returns the pages in an entry's value: none if there is no value. */
export function pagesOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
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
  const paging = pagingOf(entry);
  const count = Math.min(pagesOf(entry.value).length, pager.maxPages ?? Infinity);
  const { attempt, source, failedAttempts } = entry.load!;
  const progress = (failedAttempts && paging.progress) || {
    pages: [],
    cursor: paging.start ?? pager.first,
  };
  let { pages, cursor } = progress;
  do {
    paging.progress = { pages, cursor };
    const page = { fn: pager.loadPage, args: [{ key, signal, cursor }], options: source.options };
    pages = [...pages, await callSource(entry.store, page, attempt!)];
    cursor = cursorBeyond(pager, pages, 'next');
  } while (pages.length < count && cursor !== undefined && !signal.aborted);
  return pages;
}
