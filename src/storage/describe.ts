import type { EntryInfo } from '../core';

/** What is known of a value that is not in the store: a stored one, or one from another tab. */
type Known = Pick<EntryInfo, 'key' | 'updatedAt' | 'isInvalidated' | 'tags'>;

/** Describes such a value to filters, as an entry that nobody reads. `read` runs only if one asks. */
export function describeValue(known: Known, read: () => unknown): EntryInfo {
  const { key, updatedAt, isInvalidated, tags } = known;
  return {
    key,
    status: 'success',
    hasValue: true,
    get value() {
      return read();
    },
    error: undefined,
    updatedAt,
    expiresAt: Infinity,
    isInvalidated,
    isLoading: false,
    isOptimistic: false,
    readers: 0,
    tags,
  };
}
