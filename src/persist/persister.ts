import type { Attachment, EntryInfo, KeyParts } from '../core';
import type { Reporter } from '../storage/reporter';
import type { Catalog } from './catalog';
import type { CommandList } from './command-list';
import type { Settings } from './settings';
import type { StoredTexts } from './stored-texts';

/** The parts of one call of `persist`. */
export interface Persister {
  readonly settings: Settings;
  readonly attachment: Attachment;
  readonly reporter: Reporter;
  /** What the storage holds. */
  readonly texts: StoredTexts;
  /** What it should hold. */
  readonly catalog: Catalog;
  readonly commands: CommandList;
  /** The ids of the notes that this page has written or applied, to delete once they have served. */
  readonly notes: Map<string, 'written' | 'applied'>;
  /** The storage has been read once. Until then it may hold any record. */
  isRestored: boolean;
}

/** Describes the store's entry for a key, if it has one with a value. */
export function findEntry({ attachment }: Persister, key: KeyParts): EntryInfo | undefined {
  return attachment.entries({ key, exact: true }).find((info) => info.hasValue);
}

/** Whether `include` matches. A predicate that throws is reported, and counts as no match. */
export function isIncluded({ settings, reporter }: Persister, info: EntryInfo): boolean {
  try {
    return settings.include.matches(info);
  } catch (error) {
    reporter.once('include', error, info.key);
    return false;
  }
}
