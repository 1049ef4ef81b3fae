import { isThenable } from '../data/deferred';
import { toParts } from '../data/keys';
import { isPlainObject } from '../data/plain';
import type { KeyParts } from '../store/types';

/** The version of the format that this release writes and reads. */
export const SNAPSHOT_VERSION = 1;

/** A value in a snapshot. */
export interface SnapshotEntry {
  readonly key: KeyParts;
  /** The confirmed value, without optimistic changes. */
  readonly value: unknown;
  /** Milliseconds from the value's arrival to the making of the snapshot. */
  readonly age: number;
  /** When the value arrived by the server's clock, in milliseconds since 1970. Present if `cacheable`. */
  readonly loadedAt?: number;
  readonly tags?: readonly string[];
  /** The value is shown, but its first reader reloads it. */
  readonly isInvalidated?: boolean;
  /** What the server's HTML shows, where `value` has changed since. */
  readonly rendered?: unknown;
  /** `useCacheState` showed the entry as loading in the server's HTML. */
  readonly wasLoading?: boolean;
}

/** A first load that was in flight when a snapshot was made. */
export interface PendingEntry {
  readonly key: KeyParts;
  /** Resolves with the entry, or with `null` if the load brought no value. It never rejects. */
  readonly promise: PromiseLike<SnapshotEntry | null>;
}

/** The contents of a store, as plain data that can travel to another. */
export interface Snapshot {
  /** The version of the format. */
  readonly version: number;
  /** Tells this snapshot and its copies from all others, so that a store applies it once. */
  readonly id: string;
  readonly entries: readonly SnapshotEntry[];
  readonly pending?: readonly PendingEntry[];
}

/** Makes the error for a snapshot that cannot be applied. */
export function damaged(problem: string, cause?: unknown): TypeError {
  return new TypeError(
    `The snapshot is damaged: ${problem}` +
      (process.env.NODE_ENV !== 'production'
        ? '. Pass on what dehydrate() or serializeSnapshot() returned, unchanged.'
        : ''),
    cause === undefined ? undefined : { cause },
  );
}

/** Throws unless this release reads the format. */
export function checkVersion(version: unknown): void {
  if (typeof version !== 'number') throw damaged('it has no version');
  if (version === SNAPSHOT_VERSION) return;
  throw new TypeError(
    `The snapshot has format version ${version}, and this release reads version ` +
      `${SNAPSHOT_VERSION}. Run the same release of react-keyed-cache on both sides.`,
  );
}

function checkKeyed(item: unknown, place: string): asserts item is Record<string, unknown> {
  if (!isPlainObject(item) || !Array.isArray(item.key)) throw damaged(`${place} has no key`);
  try {
    toParts(item.key);
  } catch (error) {
    throw damaged(`${place} has an invalid key`, error);
  }
}

/** Throws unless this is a sound entry. `place` names it in the error. */
export function checkEntry(entry: unknown, place: string): asserts entry is SnapshotEntry {
  checkKeyed(entry, place);
  const { age, loadedAt = 0, tags = [], isInvalidated = false, wasLoading = false } = entry;
  if (!('value' in entry)) throw damaged(`${place} has no value`);
  if (!Number.isFinite(age) || (age as number) < 0) throw damaged(`${place} has an invalid age`);
  if (!Number.isFinite(loadedAt)) throw damaged(`${place} has an invalid date`);
  if (!Array.isArray(tags) || [...tags].some((tag) => typeof tag !== 'string')) {
    throw damaged(`${place} has invalid tags`);
  }
  if (typeof isInvalidated !== 'boolean' || typeof wasLoading !== 'boolean') {
    throw damaged(`${place} has an invalid flag`);
  }
}

/** Throws unless all of a snapshot is sound, so that a store gets the whole of it or nothing. */
export function checkSnapshot(snapshot: unknown): asserts snapshot is Snapshot {
  if (typeof snapshot === 'string') {
    throw new TypeError(
      'A snapshot is an object' +
        (process.env.NODE_ENV !== 'production'
          ? '. Pass its text through parseSnapshot() first.'
          : ''),
    );
  }
  if (!isPlainObject(snapshot)) throw damaged('it is not an object');
  const { version, id, entries, pending = [] } = snapshot;
  checkVersion(version);
  if (typeof id !== 'string') throw damaged('it has no id');
  if (!Array.isArray(entries) || !Array.isArray(pending)) throw damaged('it has no entries');
  for (const [index, entry] of entries.entries()) checkEntry(entry, `entries[${index}]`);
  for (const [index, entry] of pending.entries()) {
    checkKeyed(entry, `pending[${index}]`);
    if (!isThenable(entry.promise)) throw damaged(`pending[${index}] has no promise`);
  }
}
