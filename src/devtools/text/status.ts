import type { EntryInfo } from '../../index';
import { formatSpan } from './format';

/** An entry's state in one word. */
export type Status =
  'fresh' | 'stale' | 'invalidated' | 'loading' | 'reloading' | 'error' | 'empty';

/** Returns the one word that says most about an entry. */
export function statusOf(info: EntryInfo, now: number): Status {
  if (info.isLoading) return info.hasValue ? 'reloading' : 'loading';
  if (info.status === 'error') return 'error';
  if (!info.hasValue) return 'empty';
  if (info.isInvalidated) return 'invalidated';
  return now >= info.expiresAt ? 'stale' : 'fresh';
}

/** Writes how old an entry's value is. */
export function ageOf(info: EntryInfo, now: number): string {
  return info.hasValue ? formatSpan(now - info.updatedAt) : '–';
}

/** Writes when an entry's `ttl` runs out. */
export function expiryOf({ hasValue, expiresAt }: EntryInfo, now: number): string {
  if (!hasValue) return '–';
  if (expiresAt === Infinity) return 'never';
  if (expiresAt <= now) return `${formatSpan(now - expiresAt)} ago`;
  // Rounded up, so that a fresh value never shows "in 0 s".
  return `in ${formatSpan(Math.ceil((expiresAt - now) / 1000) * 1000)}`;
}

/** Returns an entry's tags, less the one that it has for each record that it lists. */
export function ownTagsOf({ tags, records }: EntryInfo): readonly string[] {
  return records ? tags.filter((tag) => !tag.startsWith('entity:')) : tags;
}
