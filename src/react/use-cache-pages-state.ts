import type { ArgsAnd } from '../cache/cache';
import type { CachedPages, CachedPagesLike } from '../pages/cached-pages';
import type { CursorOptions, PageContext } from '../pages/pages';
import type { Key } from '../store/types';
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
import {
  describeState,
  inheritState,
  trackState,
  useNoteShown,
  type CacheState,
  type StateOptions,
} from './readers/state-view';
import { servedValue } from './readers/value-view';

/**
 * What `useCachePagesState` returns. `value` is the pages. While `status` is `'success'`, `error` may
 * be that of a failed `loadNext` or `loadPrevious`.
 */
export type PagesState<Value> = CacheState<Value, Promise<unknown>> & PageLoaders;

/** The options of `useCachePagesState` with a key. The entry's value is the array of pages. */
export interface PagesStateOptions<Page, Cursor, Selected = Page[]>
  extends StateOptions<Page[], Selected>, CursorOptions<Page, Cursor> {}

function viewPagesState(reader: Reader, isHydrating: boolean): unknown {
  const state = describeState(reader, isHydrating);
  const served = isHydrating && reader.entry && servedValue(reader);
  const { error, ...loaders } = describePaging(reader, isHydrating, served);
  if (state.status === 'success') state.error = error ?? state.error;
  return trackState(reader, { ...state, ...loaders }, isHydrating);
}

const MODE: Mode = {
  hook: useCachePagesState,
  view: viewPagesState,
  neverSuspends: true,
  inherit: inheritState,
};

/**
 * Reads a list like `useCachePages`, but returns a load's progress and failure instead of suspending
 * or throwing.
 *
 * @example
 * const { status, value: pages, loadNext, hasNext } = useCachePagesState(getFeed, [topic]);
 */
export function useCachePagesState<Args extends readonly unknown[], Page, Selected = Page[]>(
  list: CachedPages<Args, Page>,
  ...rest: ArgsAnd<Args, StateOptions<Page[], Selected>>
): PagesState<Selected>;
/** Reads a list that `cachedPages` has defined, or is idle while the arguments are skipped. */
export function useCachePagesState<Args extends readonly unknown[], Page, Selected = Page[]>(
  list: CachedPages<Args, Page>,
  args: NoInfer<Readonly<Args>> | SkippedArgs,
  options?: StateOptions<Page[], Selected>,
): PagesState<Selected>;
/** Reads the list under a key, or is idle while the key is skipped. */
export function useCachePagesState<Cursor, Result, Selected = Array<Awaited<Result>>>(
  key: Key | SkippedKey,
  loadPage: (context: PageContext<Cursor>) => Result,
  options: PagesStateOptions<Awaited<Result>, Cursor, Selected>,
): PagesState<Selected>;
/** Matches no call. It is there so that a type error points at the argument that is wrong. */
export function useCachePagesState<
  First extends ReadTarget<CachedPagesLike>,
  Cursor,
  Result,
  Rest extends NoMatch,
>(
  first: First,
  second: PagesSecond<First, Cursor, Result>,
  options?: PagesThird<
    First,
    StateOptions<ValueOf<First, never>, unknown>,
    PagesStateOptions<Awaited<Result>, Cursor, unknown>
  >,
  ...rest: Rest
): PagesState<unknown>;
/** Matches no call. It is what `Parameters` and `ReturnType` see of this hook. */
export function useCachePagesState<Marker = never>(
  ...args: OnlyInspected<
    Marker,
    [
      key: Key | null,
      loadPage: (context: PageContext<unknown>) => unknown,
      options: PagesStateOptions<unknown, unknown, unknown>,
    ]
  >
): PagesState<unknown>;
export function useCachePagesState(first: unknown, second?: unknown, options?: unknown): unknown {
  const reader = usePagesReader(MODE, first, second, options);
  useNoteShown([reader], [reader, reader.lastView]);
  return reader.lastView;
}
