import type { EntryInfo, KeyParts } from '../core';
import type { Tab } from './state';

/** Describes this tab's entry for a key, if it has one with a value. */
export function findEntry({ cache }: Tab, key: KeyParts): EntryInfo | undefined {
  return cache.entries({ key, exact: true }).find((info) => info.hasValue);
}

/** Whether `share` matches. A predicate that throws is reported, and counts as no match. */
export function isShared(tab: Tab, info: EntryInfo): boolean {
  try {
    return tab.shared.some((matches) => matches(info));
  } catch (error) {
    tab.reporter.once('share', error, info.key);
    return false;
  }
}
