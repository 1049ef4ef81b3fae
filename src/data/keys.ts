import { hasSymbols, isPlainObject } from './plain';
import type { Key, KeyParts } from '../store/types';

const MAX_DEPTH = 32;
const MAX_VALUES = 100_000;

/** Begins the token of every part that is not its own token. */
const ESCAPE = '\0';

/** Decides what stands in for a value that cannot be compared by content. */
type OnUnfit = (value: unknown, path: readonly unknown[], problem: string) => unknown;

function refuse(_value: unknown, path: readonly unknown[], problem: string): never {
  const position = path.map((step) => (typeof step === 'string' ? `.${step}` : `[${step}]`));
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

/** Copies parts deeply, leaving out what equality ignores, so later changes cannot reach them. */
export function copyParts(parts: KeyParts, onUnfit: OnUnfit): KeyParts {
  const path: unknown[] = [];
  let count = 0;

  function copyAt(value: unknown, step: unknown): unknown {
    path.push(step);
    const result = copy(value);
    path.pop();
    return result;
  }

  function copy(value: unknown): unknown {
    if (++count > MAX_VALUES) return onUnfit(value, path, 'is past the limit of 100,000 values');
    if (isPrimitive(value)) return value;
    if (path.length > MAX_DEPTH) return onUnfit(value, path, 'is a cycle or nests past 32 levels');
    if (Array.isArray(value)) return copyItems(value);
    const { toJSON } = value as { toJSON?: unknown };
    if (isPlainObject(value) && typeof toJSON !== 'function') return copyFields(value);
    if (value instanceof Date) return new Date(value);
    if (value instanceof Set) return new Set(copyItems(value));
    if (value instanceof Map) return new Map(copyItems(value) as [unknown, unknown][]);
    if (value instanceof URL) return new URL(value);
    if (value instanceof URLSearchParams) return new URLSearchParams(value);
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
      fields[name] = copyAt(fields[name], name);
      if (fields[name] === undefined) delete fields[name];
    }
    return fields;
  }

  return copyItems(parts);
}

/** Checks a key and returns its parts. A list of primitives comes back as it is, not as a copy. */
export function toParts(key: Key): KeyParts {
  if (typeof key === 'string') return [key];
  if (!Array.isArray(key)) throw new TypeError('A key must be a string or an array');
  return key.length <= MAX_VALUES && key.every(isPrimitive) ? key : copyParts(key, refuse);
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

/** What a `Map` files a checked part under. Primitives are not serialized. */
export function tokenOf(part: unknown): unknown {
  const needsText = typeof part === 'string' ? part[0] === ESCAPE : !isPrimitive(part);
  return needsText ? ESCAPE + textOf(part) : part;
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
