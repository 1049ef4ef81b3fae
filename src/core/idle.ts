import type { Entry } from './state';

// The idle list links the entries that nothing keeps, from least to most recently used.

/** Takes an entry off the idle list, if it is on it. */
export function leaveIdle(entry: Entry): void {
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
export function enterIdle(entry: Entry, since: number): void {
  const { store } = entry;
  leaveIdle(entry);
  entry.idleSince = since;
  entry.older = store.newest;
  if (store.newest) store.newest.newer = entry;
  else store.oldest = entry;
  store.newest = entry;
  store.idleCount++;
}
