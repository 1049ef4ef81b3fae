import { featureOf } from '../store/shared';
import type { Entry, Store } from '../store/state';

/** The loads that extend a list. They run beside the entry's own, so that a write does not end them. */
export interface Paging {
  /** The cursor of the first page held, once that is no longer `first`. */
  start?: unknown;
  next?: Promise<void>;
  previous?: Promise<void>;
  /** What the latest of them failed with. */
  error?: unknown;
  /** The entries that carry their requests. */
  requests: Set<Entry>;
  /** How far a reload had come when a page failed, so that its retry can go on from there. */
  progress?: { pages: unknown[]; cursor: unknown };
}

function createLists(store: Store): WeakMap<Entry, Paging> {
  const lists = new WeakMap<Entry, Paging>();
  store.plugins.add({
    onLoadEnd: (entry) => void delete lists.get(entry)?.progress,
    // A list that was removed or cleared begins again at its first page, with no error.
    onReset(entry) {
      const paging = lists.get(entry);
      if (paging) paging.start = paging.error = undefined;
    },
  });
  return lists;
}

/** Returns what is known about the paging of a list. */
export function pagingOf(list: Entry): Paging {
  const lists = featureOf(list.store, 'pages', createLists);
  if (!lists.has(list)) lists.set(list, { requests: new Set() });
  return lists.get(list)!;
}
