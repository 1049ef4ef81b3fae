/** Stands in for a value that is not read, and says why. */
export class Unread {
  constructor(readonly reason: string) {}
}

/** The first few members of a value. */
export interface Members {
  /** Pairs of a property name, index or `Map` key, and what is under it. */
  readonly first: ReadonlyArray<readonly [name: unknown, value: unknown]>;
  readonly total: number;
}

const NO_MEMBERS: Members = { first: [], total: 0 };
const ERROR_FIELDS = ['message', 'cause', 'errors'];

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> & object {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** Reads an own property without running a getter, which could change what is observed. */
function peek(object: object, name: PropertyKey): unknown {
  const property = Object.getOwnPropertyDescriptor(object, name);
  if (!property) return new Unread('empty');
  return 'value' in property ? property.value : new Unread('getter');
}

function take<Item>(items: Iterable<Item>, limit: number): Item[] {
  const taken: Item[] = [];
  for (const item of items) {
    if (taken.length >= limit) break;
    taken.push(item);
  }
  return taken;
}

function readMembers(value: object, limit: number): Members {
  if (isList(value)) {
    const length = Math.min(value.length, limit);
    const first = Array.from({ length }, (_, index) => [index, peek(value, index)] as const);
    return { first, total: value.length };
  }
  if (value instanceof Map) return { first: take(value, limit), total: value.size };
  if (value instanceof Set) return { first: [...take(value, limit).entries()], total: value.size };

  const names: PropertyKey[] = Object.keys(value);
  names.push(...Object.getOwnPropertySymbols(value));
  if (value instanceof Error) {
    names.unshift(
      ...ERROR_FIELDS.filter((name) => Object.hasOwn(value, name) && !names.includes(name)),
    );
  }
  const first = names.slice(0, limit).map((name): [unknown, unknown] => [name, peek(value, name)]);
  // Engines make `stack` a getter, but it is theirs, and the most useful part of an error.
  if (value instanceof Error && !names.includes('stack')) {
    if (first.length < limit) first.push(['stack', value.stack]);
    names.push('stack');
  }
  return { first, total: names.length };
}

/** Lists up to `limit` members of any value. One that throws when looked into has none. */
export function membersOf(value: unknown, limit: number): Members {
  try {
    if (typeof value !== 'object' || !value || value instanceof Unread) return NO_MEMBERS;
    return readMembers(value, limit);
  } catch {
    return NO_MEMBERS;
  }
}
