// A `Set` would not do for this: in V8, moving one member to its end costs in proportion to its size.

/** Items linked from least to most recently used. */
export interface RecencyList<Item> {
  oldest?: Item;
  newest?: Item;
  size: number;
}

/** What can be on a recency list. */
export interface Linked<Item> {
  older?: Item;
  newer?: Item;
}

/** Takes an item off a list, if it is on it. */
export function unlink<Item extends Linked<Item>>(list: RecencyList<Item>, item: Item): void {
  const { older, newer } = item;
  if (!older && list.oldest !== item) return;
  if (older) older.newer = newer;
  else list.oldest = newer;
  if (newer) newer.older = older;
  else list.newest = older;
  item.older = item.newer = undefined;
  list.size--;
}

/** Makes an item the most recently used one of a list. */
export function touch<Item extends Linked<Item>>(list: RecencyList<Item>, item: Item): void {
  unlink(list, item);
  item.older = list.newest;
  if (list.newest) list.newest.newer = item;
  else list.oldest = item;
  list.newest = item;
  list.size++;
}
