import type { ArgsAnd } from '../cache/cache';
import { isSameFields } from '../data/plain';
import type { CachedPages, CachedPagesLike } from '../pages/cached-pages';
import type { CursorOptions, PageContext } from '../pages/pages';
import { NOTHING } from '../store/state';
import type { Key, ReadOptions } from '../store/types';
import {
  describePaging,
  usePagesReader,
  type PageLoaders,
  type PagesSecond,
  type PagesThird,
} from './readers/pages-read';
import type {
  NoMatch,
  OnlyInspected,
  ReadTarget,
  SkippedArgs,
  SkippedKey,
  ValueOf,
} from './readers/read-types';
import type { Mode, Reader } from './readers/reader';
import { selectFrom, visibleValue } from './readers/value-view';

/** The options of `useCachePages` with a key. The entry's value is the array of pages. */
export interface PagesOptions<Page, Cursor, Selected = Page[]>
  extends ReadOptions<Page[], Selected>, CursorOptions<Page, Cursor> {}

/** What `useCachePages` returns beside the pages. None of its promises rejects. */
export interface PageControls extends PageLoaders {
  /** What the latest `loadNext` or `loadPrevious` failed with. */
  error: unknown;
  /** Loads all the pages afresh and swaps them in at once. */
  invalidate: () => Promise<void>;
}

/** A reader with what this hook keeps on it. */
interface ResultReader extends Reader {
  result?: [unknown, PageControls];
}

function viewPages(reader: ResultReader, isHydrating: boolean): unknown {
  const value = visibleValue(reader, isHydrating);
  if (value === NOTHING) return value;

  const [lastPages, last] = reader.result ?? [];
  const pages = selectFrom(reader, value);
  const next: PageControls = {
    ...describePaging(reader, isHydrating, value === reader.placeholder?.value ? NOTHING : value),
    invalidate: reader.invalidate as () => Promise<void>,
  };
  const controls = last && isSameFields(last, next) ? last : next;
  if (controls !== last || !Object.is(pages, lastPages)) reader.result = [pages, controls];
  return reader.result;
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
/** Reads a list page by page, or nothing while the key is skipped. */
export function useCachePages<Cursor, Result, Selected = Array<Awaited<Result>>>(
  key: Key | SkippedKey,
  loadPage: (context: PageContext<Cursor>) => Result,
  options: PagesOptions<Awaited<Result>, Cursor, Selected>,
): [pages: Selected | undefined, controls: PageControls];
/**
 * Reads a list that `cachedPages` has defined. It suspends for the first page only.
 *
 * @example
 * const [pages, { loadNext, hasNext }] = useCachePages(getFeed, [topic]);
 */
export function useCachePages<Args extends readonly unknown[], Page, Selected = Page[]>(
  list: CachedPages<Args, Page>,
  ...rest: ArgsAnd<Args, ReadOptions<Page[], Selected>>
): [pages: Selected, controls: PageControls];
/** Reads a list that `cachedPages` has defined, or nothing while the arguments are skipped. */
export function useCachePages<Args extends readonly unknown[], Page, Selected = Page[]>(
  list: CachedPages<Args, Page>,
  args: NoInfer<Readonly<Args>> | SkippedArgs,
  options?: ReadOptions<Page[], Selected>,
): [pages: Selected | undefined, controls: PageControls];
/** Matches no call. It is there so that a type error points at the argument that is wrong. */
export function useCachePages<
  First extends ReadTarget<CachedPagesLike>,
  Cursor,
  Result,
  Rest extends NoMatch,
>(
  first: First,
  second: PagesSecond<First, Cursor, Result>,
  options?: PagesThird<
    First,
    ReadOptions<ValueOf<First, never>, unknown>,
    PagesOptions<Awaited<Result>, Cursor, unknown>
  >,
  ...rest: Rest
): [pages: unknown, controls: PageControls];
/** Matches no call. It is what `Parameters` and `ReturnType` see of this hook. */
export function useCachePages<Marker = never>(
  ...args: OnlyInspected<
    Marker,
    [
      key: Key | null,
      loadPage: (context: PageContext<unknown>) => unknown,
      options: PagesOptions<unknown, unknown, unknown>,
    ]
  >
): [pages: unknown, controls: PageControls];
export function useCachePages(first: unknown, second?: unknown, options?: unknown): unknown {
  return usePagesReader(MODE, first, second, options).lastView;
}
