import { defer } from '../data/deferred';
import { keyId } from '../data/keys';
import { emit, flush, notify } from '../store/events';
import { invalidateEntry } from '../store/invalidation';
import { requestLoad, restartLoad } from '../store/loads';
import type { Entry, Options } from '../store/state';
import type { LoadContext } from '../store/types';
import { acceptedValue, amendValue } from '../store/values';
import { followCommands, reaches, requestPage, type ListCommands } from './page-requests';
import { cursorBeyond, pagesOf, type Direction, type Pager } from './pages';
import { pagingOf, type Paging } from './paging';

/** The work of adding one page to one end of a list. */
interface Extension {
  list: Entry;
  paging: Paging;
  pager: Pager;
  options: Options;
  direction: Direction;
  commands: ListCommands;
}

function isSameCursor(left: unknown, right: unknown): boolean {
  try {
    return left === right || keyId([left]) === keyId([right]);
  } catch {
    // Cursors that cannot be compared by content count as different, which costs one request.
    return false;
  }
}

/** A reload that waits for a mutation has not begun, and will walk the added page too. */
function reloadOf(list: Entry): Promise<unknown> | undefined {
  return list.overlay?.isPending() ? undefined : list.load?.promise;
}

function isWanted({ list, commands }: Extension): boolean {
  return !commands.isStopped && !!(list.watchers.length || list.keepCount);
}

/** Adds a page to what the list holds now. The list is as old as before, and as stale. */
function addPage(extension: Extension, page: unknown, cursor: unknown): void {
  const { list, paging, pager, direction } = extension;
  const held = pagesOf(acceptedValue(list));
  const all = direction === 'next' ? [...held, page] : [page, ...held];
  const excess = Math.max(all.length - (pager.maxPages ?? Infinity), 0);
  const pages = direction === 'next' ? all.slice(excess) : all.slice(0, all.length - excess);
  amendValue(list, pages, 'page');
  if (direction === 'previous') paging.start = cursor;
  else if (excess) paging.start = cursorBeyond(pager, all.slice(0, excess), 'next');
  emit(list, 'set', 'page');
}

/** Sees to it that no reload drops the page just added, and that no invalidation misses it. */
function reloadIfDue({ list, commands }: Extension): void {
  if (list.load) return restartLoad(list, list.load);
  if (!commands.isInvalidated && !commands.lateFilters.some((filter) => reaches(filter, list)))
    return;
  invalidateEntry(list, 'invalidate');
  requestLoad(list, 'invalidate');
}

/** Requests the page beyond one end and adds it. Returns whether it has to be asked for again. */
async function tryPage(extension: Extension, isFirstTry: boolean): Promise<boolean> {
  const { list, pager, options, direction, commands } = extension;
  const before = list.value;
  const cursor = cursorBeyond(pager, pagesOf(before), direction);
  if (cursor === undefined) return false;

  commands.isInvalidated = false;
  const fn = ({ key, signal }: LoadContext): unknown => pager.loadPage({ key, signal, cursor });
  const outcome = await requestPage(list, { fn, args: undefined, options });
  if (!outcome) return false;
  if ('error' in outcome) throw outcome.error;
  await reloadOf(list);
  if (!isWanted(extension)) return false;

  // If a reload or a write has moved the end of the list, this page no longer follows it.
  const hasMoved =
    list.value !== before &&
    !isSameCursor(cursor, cursorBeyond(pager, pagesOf(list.value), direction));
  // An outdated page is asked for again only once, so a stream of invalidations cannot starve it.
  if (hasMoved || (commands.isInvalidated && isFirstTry)) return true;
  addPage(extension, outcome.value, cursor);
  reloadIfDue(extension);
  return false;
}

async function extend(extension: Extension): Promise<void> {
  const { list, paging, direction, commands } = extension;
  try {
    if (reloadOf(list)) await reloadOf(list);
    let isFirstTry = true;
    while (isWanted(extension) && (await tryPage(extension, isFirstTry))) isFirstTry = false;
  } catch (error) {
    paging.error = error;
  }
  commands.detach();
  paging[direction] = undefined;
  notify(list);
  flush(list.store);
}

/** Loads the page beyond one end of a list, unless that is under way. Never rejects. */
export function loadMore(
  list: Entry,
  pager: Pager,
  options: Options,
  direction: Direction,
): Promise<void> {
  const paging = pagingOf(list);
  if (paging[direction]) return paging[direction];
  if (cursorBeyond(pager, pagesOf(list.value), direction) === undefined) return Promise.resolve();

  // The promise is in place before the request starts, since a listener may call this again.
  const { promise, resolve } = defer();
  paging[direction] = promise;
  paging.error = undefined;
  notify(list);
  const commands = followCommands(list);
  // Tags describe the list, and a function for them could not read one page.
  const untagged = { ...options, tags: undefined };
  void extend({ list, paging, pager, options: untagged, direction, commands }).then(resolve);
  flush(list.store);
  return promise;
}
