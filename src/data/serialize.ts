// The one way in which values become text: for stored records, tab messages and snapshots.
import {
  defaultStringifyOperations as standard,
  stringify,
  unflatten,
  type StringifyOptions,
} from 'devalue';
import { hasSymbols, isPlainObject } from './plain';

type Fields = Array<[name: string, value: unknown]>;

/** Whether an object is of a class that extends the built-in one, as `TZDate` extends `Date`. */
function isSubclassOf(builtIn: string, value: object): boolean {
  const expected = (globalThis as Record<string, unknown>)[builtIn];
  const actual = value.constructor as { name?: string; isBuffer?: unknown } | undefined;
  // Another realm's `Date` has only the name in common. Node's `Buffer` is taken for its bytes.
  return !!expected && actual !== expected && actual?.name !== builtIn && !actual?.isBuffer;
}

const OPERATIONS: StringifyOptions['operations'] = {
  // As an `Object`, a subclass is refused like any other class, where it would lose its methods.
  tagOf(value: object) {
    const tag = standard.tagOf(value);
    return tag !== 'Object' && isSubclassOf(tag, value) ? 'Object' : tag;
  },
  // The rest of a view's buffer is not the value's: on Node it is a pool that all requests share.
  viewInfo(view: ArrayBufferView & { length?: number }) {
    const { byteOffset, byteLength, length } = view;
    const { buffer } = new Uint8Array(view.buffer, byteOffset, byteLength).slice();
    return { buffer, byteOffset: 0, byteLength, length, bufferByteLength: byteLength };
  },
};

// devalue refuses a property named `__proto__`, which any JSON from outside may have.
const REDUCERS = {
  Fields: (value: unknown): Fields | false =>
    isPlainObject(value) &&
    Object.hasOwn(value, '__proto__') &&
    !hasSymbols(value) &&
    Object.entries(value),
};

function revive(table: unknown): unknown {
  const objects = new Map<Fields, object>();
  // For an object in a cycle this is called twice, the first time with some fields missing.
  function Fields(fields: Fields): object {
    const object = objects.get(fields) ?? {};
    objects.set(fields, object);
    const present = Object.fromEntries(fields.filter(Boolean));
    return Object.defineProperties(object, Object.getOwnPropertyDescriptors(present));
  }
  return unflatten(table as unknown[], { Fields });
}

/**
 * Writes a value as one line of JSON that holds no `<`, U+2028 or U+2029. It throws for a function,
 * a symbol, a promise, and an instance of a class that would not come back as it was.
 */
export function serialize(value: unknown): string {
  const text = stringify(value, REDUCERS, { operations: OPERATIONS });
  // Half of a surrogate pair would not survive being encoded as UTF-8.
  return text.replace(/\p{Cs}/gu, (half) => JSON.stringify(half).slice(1, -1));
}

/** Reads what `serialize` wrote. Throws if it is damaged, or needs a global such as `Temporal`. */
export function deserialize(text: string): unknown {
  return revive(JSON.parse(text));
}

/**
 * Opens what `serialize` wrote so that its parts can be read one by one, and one that throws costs
 * no other. A path leads through plain objects and arrays to a part that does not hold the whole.
 *
 * @example
 * const parts = openParts(serialize({ rows: [{ id: 7 }] }));
 * parts.names('rows'); // ['0']
 * parts.read('rows', 0, 'id'); // 7
 */
export function openParts(text: string): {
  read(...path: Array<string | number>): unknown;
  names(...path: Array<string | number>): string[];
} {
  // The text is a table of values that refer to each other by position. The first is the whole.
  const table = JSON.parse(text) as Array<Record<string | number, number>>;
  const whole = table[0]!;
  const rowAt = (position: number): typeof whole => (position ? table[position]! : whole);
  const find = (path: Array<string | number>): number =>
    path.reduce<number>((position, step) => rowAt(position)[step]!, 0);

  return {
    read(...path) {
      table[0] = { part: find(path) };
      return (revive(table) as { part: unknown }).part;
    },
    names: (...path) => Object.keys(rowAt(find(path))),
  };
}

/**
 * Says why a value could not be written or read, and where in it, as in
 * `Cannot stringify a function (at value.onClick)`. `root` names the value.
 */
export function reasonOf(error: unknown, root: string = 'value'): string {
  const { message, path } = (error ?? {}) as { message?: string; path?: string };
  const place = path ? ` (at ${(root + path).replace(/^\./, '')})` : '';
  return `${message ?? String(error)}${place}`;
}
