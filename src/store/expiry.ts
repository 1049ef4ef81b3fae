import { reloadsOn } from './entry';
import { safely } from './events';
import { NOTHING, type Entry, type Store } from './state';

/** The longest that a failure delays a retry or a poll. */
export const MAX_BACKOFF = 30_000;

/** Whether to expect the network. `navigator.onLine` can be wrongly false, so a successful load overrules it. */
export function isOnline(store: Store): boolean {
  return store.isOfflineDisproved || store.defaults.environment.isOnline();
}

/** A `poll` function needs a value to look at, so a failed first load is tried again after this long. */
const POLL_WITHOUT_VALUE = 1000;

function askPoll(
  poll: (value: unknown) => number | false,
  value: unknown,
): number | false | undefined {
  return value === NOTHING ? POLL_WITHOUT_VALUE : safely(() => poll(value));
}

/** Returns the shortest interval that a watcher asks for by `poll` or `ttl`. Zero asks for none. */
function intervalOf(entry: Entry): number {
  const { value } = entry;
  let shortestTtl = Infinity;
  let shortestPoll = Infinity;
  for (const { source = entry.source } of entry.watchers) {
    if (!source) continue;
    const { ttl, poll } = source.options;
    const delay = typeof poll === 'function' ? askPoll(poll, value) : poll;
    if (ttl) shortestTtl = Math.min(shortestTtl, ttl);
    if (delay && delay > 0) shortestPoll = Math.min(shortestPoll, delay);
  }
  return shortestTtl < shortestPoll && reloadsOn(entry, 'expiry') ? shortestTtl : shortestPoll;
}

/** Returns when a watched entry next reloads by the clock. Failures in a row stretch the interval. */
export function nextReloadOf(entry: Entry): number {
  const { store, failure } = entry;
  const interval = intervalOf(entry);
  if (interval === Infinity || (entry.value === NOTHING && !failure)) return Infinity;
  if (!store.defaults.environment.isVisible() || !isOnline(store)) return Infinity;
  const backoff = failure ? Math.min(interval * 2 ** (failure.repeats - 1), MAX_BACKOFF) : 0;
  return Math.max(entry.updatedAt, entry.triedAt ?? 0) + Math.max(interval, backoff);
}
