import { createPrivateEntry } from '../store/entry';
import { flush, safely } from '../store/events';
import { matchesEntry, parseFilter } from '../store/filters';
import { requestLoad } from '../store/loads';
import { dropEntry, keep } from '../store/retention';
import { NOTHING, type Entry, type Outcome, type Plugin, type Source } from '../store/state';
import type { Filter } from '../store/types';
import { pagingOf } from './paging';

/** What has been done to a list while one more page was on its way. */
export interface ListCommands {
  /** It was cancelled, removed or cleared. */
  isStopped: boolean;
  isInvalidated: boolean;
  /** Invalidations that did not match, but may once the page has brought its tags. */
  lateFilters: Array<Filter | undefined>;
  detach: () => void;
}

/** Loads one page in an entry of its own, which brings retries, events and aborting with it. */
export async function requestPage(list: Entry, source: Source): Promise<Outcome> {
  const { requests } = pagingOf(list);
  const request = createPrivateEntry(list.store, list.key);
  requests.add(request);
  // On the idle list it would count against `maxEntries`.
  keep(request);
  const load = requestLoad(request, 'page', source);
  // The list's readers get its failure.
  if (load) load.hasCaller = true;
  flush(list.store);
  const outcome = await load?.promise;
  requests.delete(request);
  dropEntry(request);
  return outcome;
}

/** Aborts the loads that extend a list. */
export function abortPaging(list: Entry): void {
  pagingOf(list).requests.forEach(dropEntry);
}

/** Whether a command with this filter reaches a list. */
export function reaches(filter: Filter | undefined, list: Entry): boolean {
  return filter === undefined || !!safely(() => matchesEntry(parseFilter(filter), list));
}

/** Follows the commands that reach a list, since key filters do not find its requests. */
export function followCommands(list: Entry): ListCommands {
  const { plugins } = list.store;
  const commands: ListCommands = {
    isStopped: false,
    isInvalidated: false,
    lateFilters: [],
    detach: () => void plugins.delete(plugin),
  };
  const plugin: Plugin = {
    onCommand({ type, filter, cause }) {
      // This one is for storages and other tabs. The page catches up with its records as it is added.
      if (cause === 'record') return;
      if (type === 'invalidate') {
        if (reaches(filter, list)) commands.isInvalidated = true;
        else commands.lateFilters.push(filter);
      } else if (list.value === NOTHING || reaches(filter, list)) {
        // A removed list has lost its tags, so the filter may no longer match it.
        commands.isStopped = true;
        abortPaging(list);
      }
    },
  };
  plugins.add(plugin);
  return commands;
}
