import { defineCached, type CachedFunction, type Returning } from '../cache/cached';
import type { EntryOptions, Key } from '../store/types';
import { checkPager, walkPages, type CursorOptions, type PageContext } from './pages';

declare const isPaged: unique symbol;

/** What loading a paged list gives. The mark tells it from a `cached` function that returns an array. */
interface LoadedPages<Page> extends Promise<Page[]> {
  /** Exists only as a type. */
  readonly [isPaged]: true;
}

/** A paged list that is defined once: a `cached` function whose value is the array of pages. */
export type CachedPages<Args extends readonly unknown[], Page> = CachedFunction<
  Args,
  LoadedPages<Page>
>;

/** Any list that `cachedPages` has defined. */
export type CachedPagesLike = Returning<LoadedPages<unknown>>;

/** The options of `cachedPages`. The entry's value is the array of pages. */
export interface CachedPagesOptions<Page, Cursor>
  extends EntryOptions<Page[]>, CursorOptions<Page, Cursor> {}

/**
 * Defines a paged list under `[...name, ...args]`, for `useCachePages` and `useCachePagesState`. Its
 * `.prefetch` loads the first page, and a direct call resolves with the pages that the list holds.
 *
 * @example
 * const getFeed = cachedPages('feed', ({ cursor }, topic: string) => api.feed(topic, cursor), {
 *   first: 0,
 *   next: (page) => page.nextCursor,
 * });
 */
export function cachedPages<Cursor, Args extends readonly unknown[], Result>(
  name: Key,
  loadPage: (context: PageContext<Cursor>, ...args: Args) => Result,
  options: CachedPagesOptions<Awaited<Result>, Cursor>,
): CachedPages<Args, Awaited<Result>> {
  const pager = checkPager('cachedPages takes a name', loadPage, options);
  const walk = (...args: Args): Promise<unknown[]> => walkPages(pager, args);
  const origin = { maker: cachedPages, written: loadPage };
  return defineCached(name, walk, pager as EntryOptions<unknown[]>, origin) as never;
}
