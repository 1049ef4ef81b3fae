import { NOTHING, type Entry, type Options } from './state';

/** Returns the tags that options give to a value. Derived ones are unknown until there is a value. */
export function tagsFor({ tags = [] }: Options, value: unknown): readonly string[] {
  if (typeof tags !== 'function') return tags;
  const derived = value === NOTHING ? [] : tags(value);
  if (!Array.isArray(derived)) throw new TypeError('Option "tags" must return an array');
  return derived;
}

/** Adds tags to an entry and to the store's index of them. */
export function addTags(entry: Entry, tags: readonly string[]): void {
  const { tagged } = entry.store;
  for (const tag of tags) {
    (entry.tags ??= new Set()).add(tag);
    if (entry.node) tagged.set(tag, (tagged.get(tag) ?? new Set<Entry>()).add(entry));
  }
}

/** Takes an entry out of the store's index of tags. */
export function unindexTags(entry: Entry): void {
  const { tagged } = entry.store;
  entry.tags?.forEach((tag) => {
    const entries = tagged.get(tag)!;
    entries.delete(entry);
    if (!entries.size) tagged.delete(tag);
  });
}

/** Takes all tags off an entry. */
export function dropTags(entry: Entry): void {
  if (entry.node) unindexTags(entry);
  entry.tags &&= undefined;
}

function withTagsFor(
  tags: string[] | undefined,
  options: Options | undefined,
  value: unknown,
): string[] | undefined {
  if (!options?.tags) return tags;
  const all = tags ?? [];
  for (const tag of tagsFor(options, value)) all.push(tag);
  return all;
}

/**
 * Tags an entry afresh for a new value, by the options of all who read it. If none of them has
 * tags, the old ones stay. A `tags` function that throws does so before anything changes.
 */
export function retag(entry: Entry, value: unknown): void {
  let tags = withTagsFor(undefined, entry.source?.options ?? entry.store.defaults, value);
  for (const { source } of entry.watchers) tags = withTagsFor(tags, source?.options, value);
  if (!tags) return;
  dropTags(entry);
  addTags(entry, tags);
}
