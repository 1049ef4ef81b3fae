import { hasSymbols, isPlainObject } from './plain';
import type { Key, KeyParts } from './key-types';

const MAX_DEPTH = 32;
const MAX_VALUES = 100_000;
/** For all the text in one key. 20,000 UUIDs come to 720,000. */
const MAX_CHARACTERS = 10_000_000;
const TOO_LONG = 'is past the limit of 10,000,000 characters';

/** Begins the token of every part that is not its own token. */
const ESCAPE = '\0';

/** Decides what stands in for a value that cannot be compared by content. */
type OnUnfit = (value: unknown, path: readonly unknown[], problem: string) => unknown;

function refuse(_value: unknown, path: readonly unknown[], problem: string): never {
  const position = path.map((step) =>
    typeof step === 'string' ? `.${step.slice(0, 80)}` : `[${step}]`,
  );
  throw new TypeError(
    `key${position.join('')} ${problem}` +
      (process.env.NODE_ENV !== 'production'
        ? '. Keys compare by content, so they hold primitives, arrays, plain objects, Date, Map, ' +
          'Set, URL, URLSearchParams and objects with toJSON. Put an id in its place.'
        : ''),
  );
}

function isPrimitive(value: unknown): boolean {
  const type = typeof value;
  return type === 'object' ? !value : type !== 'function' && type !== 'symbol';
}

/** How many characters a value adds to a key, leaving out its children. Numbers count as none. */
function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  // Writing a huge BigInt in decimal would itself take seconds.
  return typeof value === 'bigint' ? value.toString(16).length : 0;
}

/** Copies parts deeply, leaving out what equality ignores, so later changes cannot reach them. */
export function copyParts(parts: KeyParts, onUnfit: OnUnfit): KeyParts {
  const path: unknown[] = [];
  let count = 0;
  let room = MAX_CHARACTERS;

  /** Takes room for the text of a value, if there is enough left. */
  function fits(value: unknown): boolean {
    const length = lengthOf(value);
    if (length > room) return false;
    room -= length;
    return true;
  }

  function copyAt(value: unknown, step: unknown): unknown {
    if (++count <= MAX_VALUES && isPrimitive(value) && fits(value)) return value;
    path.push(step);
    const result = copy(value);
    path.pop();
    return result;
  }

  function copy(value: unknown): unknown {
    if (count > MAX_VALUES) return onUnfit(value, path, 'is past the limit of 100,000 values');
    if (isPrimitive(value)) return onUnfit(value, path, TOO_LONG);
    if (path.length > MAX_DEPTH) return onUnfit(value, path, 'is a cycle or nests past 32 levels');
    if (Array.isArray(value)) return copyItems(value);
    const { toJSON } = value as { toJSON?: unknown };
    if (isPlainObject(value) && typeof toJSON !== 'function') return copyFields(value);
    if (value instanceof Date) return new Date(value);
    if (value instanceof Set) return new Set(copyItems(value));
    if (value instanceof Map) return new Map(copyItems(value) as [unknown, unknown][]);
    if (value instanceof URL || value instanceof URLSearchParams) {
      if (!fits(String(value))) return onUnfit(value, path, TOO_LONG);
      return value instanceof URL ? new URL(value) : new URLSearchParams(value);
    }
    if (typeof toJSON === 'function') return copyAt(toJSON.call(value), 'toJSON()');
    return onUnfit(
      value,
      path,
      `is a ${typeof value === 'object' ? 'class instance' : typeof value}`,
    );
  }

  function copyItems(items: Iterable<unknown>): unknown[] {
    const copies: unknown[] = [];
    for (const item of items) copies.push(copyAt(item, copies.length));
    return copies;
  }

  function copyFields(object: Record<string, unknown>): unknown {
    if (hasSymbols(object)) return onUnfit(object, path, 'has a symbol');
    // Spreading copies `__proto__` as an own property, so assigning to it below sets data.
    const fields = { ...object };
    for (const name of Object.keys(fields)) {
      if (!fits(name)) return onUnfit(object, path, TOO_LONG);
      const field = fields[name];
      const copied = copyAt(field, name);
      if (copied === undefined) delete fields[name];
      else if (copied !== field) fields[name] = copied;
    }
    return fields;
  }

  return copyItems(parts);
}

/** Checks a key and returns its parts. A list of primitives comes back as it is, not as a copy. */
export function toParts(key: Key): KeyParts {
  const parts = typeof key === 'string' ? [key] : key;
  if (!Array.isArray(parts)) throw new TypeError('A key must be a string or an array');
  let length = 0;
  for (const part of parts) {
    length += lengthOf(part);
    const isWithinLimits = parts.length <= MAX_VALUES && length <= MAX_CHARACTERS;
    if (!isWithinLimits || !isPrimitive(part)) return copyParts(parts, refuse);
  }
  return parts;
}

/** The definition of equality: two checked parts are equal when their texts are. */
export function textOf(part: unknown): string {
  if (typeof part === 'string') return JSON.stringify(part);
  if (isPrimitive(part)) return typeof part === 'bigint' ? `${part}n` : String(part);
  if (Array.isArray(part)) return `[${[...part].map(textOf)}]`;
  if (part instanceof Date) return `Date(${+part})`;
  if (isPlainObject(part)) {
    const fields = Object.keys(part).map((name) => `[${textOf(name)},${textOf(part[name])}]`);
    return `{${fields.sort().join()}}`;
  }

  const isCollection = part instanceof Map || part instanceof Set;
  const content = isCollection ? Array.from(part, textOf).sort() : textOf(String(part));
  return `${(part as Set<unknown>)[Symbol.toStringTag]}(${content})`;
}

/** Lists an object's property names in order. On a few, `sort` takes longer than all else in a lookup. */
function sortedNames(object: object): string[] {
  const names = Object.keys(object);
  if (names.length > 16) return names.sort();
  names.forEach((name, at) => {
    for (; at && name < names[at - 1]!; at--) names[at] = names[at - 1]!;
    names[at] = name;
  });
  return names;
}

/** A text that equal parts share, as with `textOf`. It is quicker to make and is never stored. */
function quickTextOf(part: unknown): string {
  // With its length in front, a string needs no escaping.
  if (typeof part === 'string') return `${part.length}"${part}`;
  if (typeof part === 'number') return `${part}`;
  if (Array.isArray(part)) {
    return part.every(Number.isFinite) ? JSON.stringify(part) : `[${part.map(quickTextOf)}]`;
  }
  if (!isPlainObject(part)) return textOf(part);
  let text = '{';
  for (const name of sortedNames(part)) text += `${name.length}"${name}${quickTextOf(part[name])},`;
  return `${text}}`;
}

/** What a `Map` files a checked part under. Primitives are not serialized. */
export function tokenOf(part: unknown): unknown {
  const needsText = typeof part === 'string' ? part[0] === ESCAPE : !isPrimitive(part);
  return needsText ? ESCAPE + quickTextOf(part) : part;
}

/** Returns a text that two keys share if and only if they are equal. It stays the same across releases. */
export function keyId(key: Key): string {
  return textOf(toParts(key));
}

/**
 * Whether `given` equals a key that was checked and copied earlier. It copies and serializes
 * nothing, so a hook can ask on every render.
 *
 * `true` is always right. `false` means "look it up": a Map, a Set, a URL or an object with
 * `toJSON` is not compared here.
 */
export function isSameKey(stored: KeyParts, given: Key): boolean {
  if (typeof given === 'string') return stored.length === 1 && stored[0] === given;
  // An array that was kept without a copy would equal itself even after its owner changed it.
  return stored !== given && isSamePart(stored, given);
}

function isSamePart(stored: unknown, given: unknown): boolean {
  if (isPrimitive(stored)) return stored === given || Object.is(stored, given);
  if (Array.isArray(stored)) {
    if (!Array.isArray(given) || stored.length !== given.length) return false;
    for (let index = 0; index < stored.length; index++) {
      if (stored[index] !== given[index] && !isSamePart(stored[index], given[index])) return false;
    }
    return true;
  }
  if (stored instanceof Date) return given instanceof Date && +stored === +given;
  if (!isPlainObject(stored) || !isPlainObject(given)) return false;
  if (typeof given.toJSON === 'function' || hasSymbols(given)) return false;

  // A stored object has no `undefined` properties, and those of `given` do not count.
  let unmatched = 0;
  for (const name in stored) if (Object.hasOwn(stored, name)) unmatched++;
  for (const name in given) {
    if (!Object.hasOwn(given, name) || given[name] === undefined) continue;
    if (!Object.hasOwn(stored, name) || !isSamePart(stored[name], given[name])) return false;
    unmatched--;
  }
  return unmatched === 0;
}
