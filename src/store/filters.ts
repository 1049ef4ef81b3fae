import { textOf, toParts } from '../data/keys';
import { isPlainObject } from '../data/plain';
import { entriesUnder, findNode } from '../data/tree';
import { infoOf } from './entry';
import type { Entry, ParsedFilter, Store } from './state';
import type { EntryInfo, Filter, FilterFields, KeyParts } from './types';

const FIELD_TYPES: Record<string, string | undefined> = {
  exact: 'boolean',
  tag: 'string',
  predicate: 'function',
};

/** Checks a filter and brings it to the general form. */
export function parseFilter(filter: Filter): ParsedFilter {
  if (typeof filter === 'string' || Array.isArray(filter)) return { key: toParts(filter) };
  const fields = (typeof filter === 'function' ? { predicate: filter } : filter) as FilterFields;

  if (!isPlainObject(fields as unknown)) {
    throw new TypeError('A filter must be a key, a predicate or { key, exact, tag, predicate }');
  }
  for (const [name, value] of Object.entries(fields)) {
    const type = FIELD_TYPES[name];
    if (name !== 'key' && (!type || (value !== undefined && typeof value !== type))) {
      throw new TypeError(
        `Invalid filter field "${name}"` +
          (process.env.NODE_ENV !== 'production'
            ? '. A filter takes key, exact (a boolean), tag (a string) and predicate (a function). ' +
              'To match an object inside a key, put it in an array.'
            : ''),
      );
    }
  }
  if (process.env.NODE_ENV !== 'production' && fields.predicate && 'prefetch' in fields.predicate) {
    throw new TypeError('A cached function is not a filter. Pass its .key() instead.');
  }
  return { ...fields, key: toParts(fields.key === undefined ? [] : fields.key) };
}

function contains(part: unknown, wanted: unknown): boolean {
  return isPlainObject(wanted) && isPlainObject(part)
    ? Object.keys(wanted).every(
        (name) => Object.hasOwn(part, name) && contains(part[name], wanted[name]),
      )
    : part === wanted || textOf(part) === textOf(wanted);
}

/** Whether a checked key matches. `getInfo` is called only if the filter looks past the key. */
export function matchesKey(filter: ParsedFilter, key: KeyParts, getInfo: () => EntryInfo): boolean {
  const isKeyMatch = filter.exact
    ? textOf(key) === textOf(filter.key)
    : filter.key.every((wanted, index) => index < key.length && contains(key[index], wanted));
  return (
    isKeyMatch &&
    (filter.tag === undefined || getInfo().tags.includes(filter.tag)) &&
    (!filter.predicate || !!filter.predicate(key, getInfo()))
  );
}

/** Whether an entry matches. One without a key never does. */
export function matchesEntry(filter: ParsedFilter, entry: Entry): boolean {
  return !!entry.key && matchesKey(filter, entry.key, () => infoOf(entry));
}

/** Narrows the search with the tag map or the key tree, as far as equality alone decides. */
function findCandidates(store: Store, filter: ParsedFilter): Entry[] {
  if (filter.tag !== undefined) return [...(store.tagged.get(filter.tag) ?? [])];
  const partialAt = filter.exact ? -1 : filter.key.findIndex(isPlainObject);
  const node = findNode(store.keyed, partialAt < 0 ? filter.key : filter.key.slice(0, partialAt));
  return entriesUnder(filter.exact ? { entry: node?.entry } : node);
}

/** Lists the entries that match. With no filter that is all of them, private ones too. */
export function findEntries(store: Store, filter?: ParsedFilter): Entry[] {
  return filter
    ? findCandidates(store, filter).filter((entry) => matchesEntry(filter, entry))
    : entriesUnder(store.keyed).concat(entriesUnder(store.unkeyed));
}

/** Describes the keyed entries that match, or all of them. */
export function describeMatching(store: Store, filter: Filter = []): EntryInfo[] {
  return findEntries(store, parseFilter(filter)).map(infoOf);
}
