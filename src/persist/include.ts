import {
  createMatcher,
  normalizeFilter,
  type EntryInfo,
  type Filter,
  type KeyParts,
} from '../core';

/** The `include` option, ready to be asked. */
export interface Include {
  /** Whether an entry is to be stored. Throws what a predicate throws. */
  matches(info: EntryInfo): boolean;
  /** False only if nothing at or under this key can match, whatever its value and tags. */
  mayReach(key: KeyParts): boolean;
}

function mayOverlap(left: KeyParts, right: KeyParts): boolean {
  // Object parts match by containment, so two unequal ones may still match the same key.
  return left.every((part, index) => {
    const other = right[index];
    return (
      index >= right.length || typeof part === 'object' || part === other || Object.is(part, other)
    );
  });
}

/** Checks a list of filters. */
export function parseInclude(include: readonly Filter[]): Include {
  // `undefined` would match everything, which a slip such as a missing import must not bring about.
  const filters = include.map((filter) => normalizeFilter(filter ?? (null as never)));
  const matchers = filters.map((filter) => createMatcher(filter));
  return {
    matches: (info) => matchers.some((matches) => matches(info)),
    mayReach: (key) => filters.some((filter) => mayOverlap(filter.key, key)),
  };
}
