import { share } from '../data/sharing';
import { endLoad } from '../store/attempts';
import { ensureEntry, isWatched } from '../store/entry';
import { emit } from '../store/events';
import { requestLoad } from '../store/loads';
import { review } from '../store/retention';
import { NOTHING, type Entry, type Store } from '../store/state';
import { addTags } from '../store/tags';
import type { Key } from '../store/types';
import { writeValue } from '../store/values';
import { causeOnMount } from '../store/watching';
import { isFresh } from './fetching';

/** A value that was loaded elsewhere or earlier. */
export interface RestoredValue {
  key: Key;
  value: unknown;
  /** Milliseconds since it arrived. Default: 0. */
  age?: number;
  /** When it arrived by this device's clock, in place of `age`. It replaces a value of the same time. */
  updatedAt?: number;
  tags?: readonly string[];
  /** It is shown, but its first reader reloads it. */
  isInvalidated?: boolean;
}

/**
 * Writes a value from elsewhere, unless the entry has one as new. Returns the entry if it wrote.
 * A load that was waiting at a gate ends if the value is fresh enough for it. The caller flushes.
 */
export function restoreValue(
  store: Store,
  { key, value, age = 0, updatedAt: exactTime, tags = [], isInvalidated }: RestoredValue,
  cause: 'hydrate' | 'restore',
): Entry | undefined {
  const entry = ensureEntry(store, key);
  const updatedAt = exactTime ?? store.now() - Math.max(age, 0);
  const { load, invalidatedBy } = entry;
  if (entry.value !== NOTHING && entry.updatedAt >= updatedAt && entry.updatedAt !== exactTime)
    return;
  // It may or may not hold the change that is being written.
  if (entry.overlay && entry.value !== NOTHING) return;

  try {
    const hadValue = entry.value !== NOTHING;
    const wasWatched = isWatched(entry);
    // Nothing shows that the value is newer than an invalidation here, so that one still stands.
    const staleCause = invalidatedBy ?? (isInvalidated ? cause : undefined);
    writeValue(entry, share(entry.value, value), cause, updatedAt, staleCause);
    addTags(entry, tags);
    emit(entry, 'set', cause);

    if (load) {
      const isWaiting = !load.attempt && load.retryAt === undefined;
      // A server's answer stands in for the one that the load would get, however short its `ttl`.
      const isEnough =
        cause === 'hydrate' ? !entry.invalidatedBy : isFresh(entry, load.source.options.ttl);
      if (isWaiting && isEnough) endLoad(entry, { value: entry.shown });
    } else if (wasWatched && entry.source) {
      // A snapshot's value counts as fresh for the page that it came with.
      const reason =
        hadValue || cause === 'hydrate'
          ? entry.invalidatedBy
          : causeOnMount(entry, entry.source.options);
      if (reason) requestLoad(entry, reason);
    }
    return entry;
  } finally {
    review(entry);
  }
}
