import fc from 'fast-check';

type Fields = Record<string, unknown>;

/** Equals the value that it wraps, by way of `toJSON`. */
class Wrapped {
  constructor(readonly value: unknown) {}
  toJSON() {
    return this.value;
  }
}

// Few values, so that keys often collide, and ones that a careless serializer would confuse.
// prettier-ignore
const primitive = fc.constantFrom<unknown>(
  0, 1, 1n, NaN, Infinity, null, undefined, true, '', '1', '1n', 'NaN', 'null', 'undefined', 'true',
  'a', 'a,a', '"a"', '[]', '{}', '\0', '\0[]', '\0"a"', 'Date(1)', 'a=1', 'https://example.com/a',
);
const leaf = fc.oneof(
  { weight: 6, arbitrary: primitive },
  fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
  fc.constantFrom('a', 'b').map((path) => new URL(`https://example.com/${path}`)),
  fc.constantFrom('', 'a=1', 'a=2').map((query) => new URLSearchParams(query)),
);
const name = fc.constantFrom('a', 'b', '0', 'a","b', '__proto__', 'constructor');

/** Any value that a key may hold. */
export const part = fc.letrec<{ part: unknown }>((tie) => {
  const few = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { maxLength: 3 });
  return {
    part: fc.oneof(
      { maxDepth: 3, depthSize: 'small' },
      { weight: 4, arbitrary: leaf },
      { weight: 2, arbitrary: few(fc.tuple(name, tie('part'))).map(Object.fromEntries) },
      few(tie('part')),
      few(tie('part')).map((items) => new Set(items)),
      few(fc.tuple(tie('part'), tie('part'))).map((pairs) => new Map(pairs)),
    ),
  };
}).part;

/** Whether a part is a plain object. */
export function isFields(value: unknown): value is Fields {
  return (
    typeof value === 'object' &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}

/** The properties of a plain object that count: an `undefined` one is absent. */
export function fieldsOf(fields: Fields): Array<[string, unknown]> {
  return Object.entries(fields).filter(([, value]) => value !== undefined);
}

function isSameBag(left: unknown[], right: unknown[]): boolean {
  const count = (items: unknown[], wanted: unknown) =>
    items.filter((item) => isEqual(item, wanted)).length;
  return (
    left.length === right.length && left.every((item) => count(left, item) === count(right, item))
  );
}

/** Equality of parts, by walking both. It shares no code with the package, and serializes nothing. */
export function isEqual(left: unknown, right: unknown): boolean {
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, at) => isEqual(item, right[at]));
  }
  if (isFields(left) && isFields(right)) return isSameBag(fieldsOf(left), fieldsOf(right));
  if (left instanceof Set && right instanceof Set) return isSameBag([...left], [...right]);
  if (left instanceof Map && right instanceof Map) return isSameBag([...left], [...right]);
  if (left instanceof Date && right instanceof Date) return Object.is(+left, +right);
  if (left instanceof URL && right instanceof URL) return left.href === right.href;
  if (left instanceof URLSearchParams && right instanceof URLSearchParams) {
    return isEqual([...left], [...right]);
  }
  return Object.is(left, right);
}

/** Writes an equal part in another way: new objects, another order, spare `undefined`, `toJSON`. */
export function respell(value: unknown, choose: () => boolean): unknown {
  const again = (item: unknown) => respell(item, choose);
  const reorder = <Item>(items: Item[]) => (choose() ? items.reverse() : items);
  if (Array.isArray(value)) return value.map(again);
  if (value instanceof Set) return new Set(reorder([...value].map(again)));
  if (value instanceof Map) return new Map(reorder([...value].map(again)) as [unknown, unknown][]);
  if (value instanceof Date) return new Date(value);
  if (value instanceof URL) return new URL(value);
  if (value instanceof URLSearchParams) return new URLSearchParams(value);
  if (!isFields(value)) return value;

  const fields = Object.fromEntries(reorder(fieldsOf(value).map(again)) as [string, unknown][]);
  if (choose()) fields.spare = undefined;
  if (choose()) Object.setPrototypeOf(fields, null);
  return choose() ? new Wrapped(fields) : fields;
}

/** An endless supply of yes and no. */
export const choices = fc.array(fc.boolean(), { minLength: 7, maxLength: 7 }).map(
  (answers) =>
    (at = 0) =>
    () =>
      answers[at++ % answers.length]!,
);
