import { isPlainObject } from '../data/plain';
import { callSource, loadContext } from '../store/attempts';
import { getShared } from '../store/shared';
import type { LoadContext } from '../store/types';
import { pagingOf } from './paging';

/** What the function that loads a page receives. */
export interface PageContext<Cursor> extends LoadContext {
  readonly cursor: Cursor;
}

/** How the pages of a list lead to each other. */
export interface CursorOptions<Page, Cursor> {
  /** The cursor of the first page. */
  first: Cursor;
  /** The cursor of the page after the last one; `null` or `undefined` at the end. */
  next: (page: Page, pages: readonly Page[]) => NoInfer<Cursor> | null | undefined;
  /** The cursor of the page before the first one; `null` or `undefined` at the start. */
  previous?: (page: Page, pages: readonly Page[]) => NoInfer<Cursor> | null | undefined;
  /** The most pages to hold. One more drops a page from the other end. */
  maxPages?: number;
}

/** How to load a list's pages and find one from another. */
export interface Pager {
  loadPage: (context: PageContext<unknown>, ...args: unknown[]) => unknown;
  first: unknown;
  next: (page: unknown, pages: readonly unknown[]) => unknown;
  previous?: (page: unknown, pages: readonly unknown[]) => unknown;
  maxPages?: number;
}

/** An end of a list. */
export type Direction = 'next' | 'previous';

/** Checks a list's function and options. `usage` begins the error for a call of the wrong shape. */
export function checkPager(usage: string, loadPage: unknown, options: unknown): Pager {
  if (
    typeof loadPage !== 'function' ||
    !isPlainObject(options) ||
    typeof options.next !== 'function'
  ) {
    throw new TypeError(`${usage}, a function and the options "first" and "next"`);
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

/**
 * The function of a list's entry: loads as many pages as the entry holds, each by the cursor in the
 * fresh page before it.
 */
export async function walkPages(pager: Pager, args: readonly unknown[] = []): Promise<unknown[]> {
  const { key, signal } = loadContext();
  const entry = getShared().running.at(-1)!.entry!;
  const paging = pagingOf(entry);
  const count = Math.min(pagesOf(entry.value).length, pager.maxPages ?? Infinity);
  const load = entry.load!;
  const { attempt, source, failedAttempts } = load;
  const progress = (failedAttempts && paging.progress) || {
    pages: [],
    cursor: paging.start ?? pager.first,
  };
  let { pages, cursor } = progress;
  do {
    paging.progress = { pages, cursor };
    load.keepsWorkOnRetry = pages.length > 0;
    const page = {
      fn: pager.loadPage,
      args: [{ key, signal, cursor }, ...args],
      options: source.options,
    };
    pages = [...pages, await callSource(entry.store, page, attempt!)];
    cursor = cursorBeyond(pager, pages, 'next');
  } while (pages.length < count && cursor !== undefined && !signal.aborted);
  return pages;
}
