import { featureOf } from '../store/shared';
import { NOTHING, type Entry, type Store } from '../store/state';

/** What the server's HTML shows of an entry. Hydration has to render just the same. */
export interface Served {
  /** Returns the value in the HTML, or throws a promise until that is known. */
  getValue?: () => unknown;
  /** A hook that does not suspend rendered it as loading. */
  wasLoading?: boolean;
  /** On the server: a `<HydrateCache>` takes it to the browser, so the stream need not. */
  isCarried?: boolean;
}

type ServedEntries = WeakMap<Entry, Served>;

function createServed(store: Store): ServedEntries {
  const all: ServedEntries = new WeakMap();
  store.plugins.add({ onReset: (entry) => void delete all.get(entry)?.getValue });
  return all;
}

/** Returns what is known of an entry's part in the server's HTML, if it has any. */
export function findServed(entry: Entry): Served | undefined {
  return (entry.store.features.served as ServedEntries | undefined)?.get(entry);
}

/** Returns the record of an entry's part in the server's HTML, making it if need be. */
export function servedOf(entry: Entry): Served {
  const all = featureOf(entry.store, 'served', createServed);
  if (!all.has(entry)) all.set(entry, {});
  return all.get(entry)!;
}

/** Keeps a server's page to one value for each key, since hydration can repeat only one. */
export function pinServed(entry: Entry): void {
  const { shown } = entry;
  if (shown !== NOTHING && !entry.failure?.isFatal) servedOf(entry).getValue ??= () => shown;
}
