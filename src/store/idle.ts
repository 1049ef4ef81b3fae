// An idle list links items from least to most recently used. A store's has the entries that nothing
// keeps. A `Set` would not do: in V8, moving one member to its end costs in proportion to its size.

/** What owns an idle list: its ends and its length. */
export interface IdleList<Item> {
  oldest?: Item;
  newest?: Item;
  idleCount: number;
}

/** What can be on an idle list. */
export interface IdleItem<Item> {
  store: IdleList<Item>;
  idleSince?: number;
  older?: Item;
  newer?: Item;
}

/** Takes an entry off the idle list, if it is on it. */
export function leaveIdle<Item extends IdleItem<Item>>(entry: Item): void {
  const { store, older, newer } = entry;
  if (entry.idleSince === undefined) return;
  if (older) older.newer = newer;
  else store.oldest = newer;
  if (newer) newer.older = older;
  else store.newest = older;
  entry.idleSince = entry.older = entry.newer = undefined;
  store.idleCount--;
}

/** Makes an entry the most recently used one on the idle list. */
export function enterIdle<Item extends IdleItem<Item>>(entry: Item, since: number): void {
  const { store } = entry;
  leaveIdle(entry);
  entry.idleSince = since;
  entry.older = store.newest;
  if (store.newest) store.newest.newer = entry;
  else store.oldest = entry;
  store.newest = entry;
  store.idleCount++;
}
