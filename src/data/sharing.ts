import { hasSymbols, isPlainObject } from './plain';

/** Data that nests deeper is taken for a cycle. */
const MAX_DEPTH = 200;

/**
 * The result for a subtree of more objects than this is remembered. Otherwise data in which many
 * parents have the same child would take exponential time.
 */
const MEMO_SIZE = 32;

type Fields = Record<string, unknown>;

/** The results that one call of `share` remembers, by the object of `next`. */
type Memo = Map<object, { old: object; result: object }>;

/** Counts the pairs of objects compared. Its growth during a subtree is that subtree's size. */
let visits = 0;

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** Whether an array holds its items and nothing else: no holes, named properties or subclass. */
function isPlainList(list: unknown[]): boolean {
  // `Array.prototype` is an array, in any realm; a subclass's prototype is not.
  if (list.constructor !== Array && !Array.isArray(Object.getPrototypeOf(list))) return false;
  // `Object.keys` would make a string of each index, which doubles the time of a large reload.
  if (Object.values(list).length !== list.length) return false;
  for (let index = 0; index < list.length; index++) if (!(index in list)) return false;
  return true;
}

/** Whether a value is a Date that holds its time and nothing else, such as a subclass's time zone. */
function isPlainDate(value: object): value is Date {
  return Object.getPrototypeOf(value) === Date.prototype && !Object.keys(value).length;
}

function shareObject(old: object, next: object, depth: number, memo: Memo): object {
  if (depth > MAX_DEPTH) throw new RangeError();
  const known = memo.get(next);
  if (known?.old === old) return known.result;

  const visitsBefore = visits++;
  let result = next;
  if (Array.isArray(old) && Array.isArray(next)) {
    if (isPlainList(old) && isPlainList(next)) result = shareItems(old, next, depth + 1, memo);
  } else if (isPlainObject(old) && isPlainObject(next)) {
    result = shareFields(old, next, depth + 1, memo);
  } else if (isPlainDate(old) && isPlainDate(next) && Object.is(+old, +next)) {
    result = old;
  }
  // Properties under symbols are neither compared nor copied, so an object that has any stays whole.
  if (result !== next && (hasSymbols(old) || hasSymbols(next))) result = next;

  if (visits - visitsBefore > MEMO_SIZE) memo.set(next, { old, result });
  return result;
}

function shareItems(old: unknown[], next: unknown[], depth: number, memo: Memo): unknown[] {
  let isEqual = old.length === next.length;
  let result = next;
  let oldItems: Set<unknown> | undefined;
  for (let index = 0; index < next.length; index++) {
    const before = old[index];
    const after = next[index];
    if (Object.is(before, after)) continue;
    // A row that only moved, as in `rows.slice(1)`, keeps its reference.
    const isNew = isObject(before) && isObject(after) && !(oldItems ??= new Set(old)).has(after);
    const item = isNew ? shareObject(before, after, depth, memo) : after;
    isEqual &&= isNew && item === before;
    if (!isNew || item === after) continue;
    if (result === next) result = [...next];
    result[index] = item;
  }
  return isEqual ? old : result;
}

function shareFields(old: Fields, next: Fields, depth: number, memo: Memo): Fields {
  const oldNames = Object.keys(old);
  let isEqual = true;
  let result = next;
  let count = 0;
  // V8 runs this form of loop and test, unlike `Object.keys` or `Object.hasOwn`, with no lookups.
  for (const name in next) {
    if (!Object.prototype.hasOwnProperty.call(next, name)) continue;
    if (name !== oldNames[count++]) {
      isEqual = false;
      if (!Object.hasOwn(old, name)) continue;
    }
    const before = old[name];
    const after = next[name];
    if (Object.is(before, after)) continue;
    const isPair = isObject(before) && isObject(after);
    const field = isPair ? shareObject(before, after, depth, memo) : after;
    isEqual &&= isPair && field === before;
    if (!isPair || field === after) continue;
    // Spreading copies `__proto__` as an own property, so assigning to it below sets data.
    if (result === next) result = { ...next };
    result[name] = field;
  }
  return isEqual && count === oldNames.length ? old : result;
}

/**
 * Returns `next` with each subtree of arrays, plain objects and Dates that equals the one at its
 * place in `old` replaced by it. The order of properties counts. Changes neither value.
 */
export function share(old: unknown, next: unknown): unknown {
  if (old === next || !isObject(old) || !isObject(next)) return next;
  try {
    return shareObject(old, next, 0, new Map());
  } catch {
    // A cycle, or a getter that throws.
    return next;
  }
}
