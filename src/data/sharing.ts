import { hasSymbols, isPlainObject, isSameList } from './plain';

/** Data that nests deeper is taken for a cycle. */
const MAX_DEPTH = 200;

/** Below this depth results are kept, or objects that share children would take exponential time. */
const MEMO_DEPTH = 4;

type Container = Record<string, unknown> & unknown[];

/** Whether a value is an array that holds its items and nothing else. */
function isPlainList(value: unknown): boolean {
  // `Array.prototype` is an array, in any realm; a subclass's prototype is not.
  const isArray = Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value));
  // `Object.keys` would make a string of each index, which doubles the time of a large reload.
  return isArray && isSameList(Object.values(value), value);
}

/** Returns `next` with each plain subtree that equals the one in `old` replaced by it. Changes neither. */
export function share(old: unknown, next: unknown): unknown {
  let results: Map<unknown, { old: unknown; result: unknown }> | undefined;

  function shareAt(old: unknown, next: unknown, depth: number): unknown {
    if (old === next || typeof next !== 'object') return next;
    if (depth > MAX_DEPTH) throw new RangeError();
    if (depth <= MEMO_DEPTH) return shareChildren(old as Container, next as Container, depth);

    const known = (results ??= new Map()).get(next);
    if (known && known.old === old) return known.result;
    const result = shareChildren(old as Container, next as Container, depth);
    results.set(next, { old, result });
    return result;
  }

  function shareChildren(old: Container, next: Container, depth: number): unknown {
    const isList = isPlainList(old) && isPlainList(next);
    if (!isList && !(isPlainObject(old) && isPlainObject(next))) return next;
    const oldParts = isList ? old : Object.keys(old);
    const parts = isList ? next : Object.keys(next);

    let isEqual = parts.length === oldParts.length;
    let result = next;
    for (let index = 0; index < parts.length; index++) {
      const name = isList ? index : (parts[index] as string);
      const isKnown = isList
        ? index < old.length
        : name === oldParts[index] || Object.hasOwn(old, name);
      const before = old[name];
      const after = next[name];
      const child = isKnown ? shareAt(before, after, depth + 1) : after;
      isEqual &&= isKnown && Object.is(child, before);
      if (Object.is(child, after)) continue;
      // Spreading copies `__proto__` as an own property, so assigning to it below sets data.
      if (result === next) result = (isList ? [...next] : { ...result }) as Container;
      result[name] = child;
    }
    if (isEqual) result = old;
    // Properties under symbols are neither compared nor copied, so an object that has any stays whole.
    return result === next || hasSymbols(old) || hasSymbols(next) ? next : result;
  }

  try {
    return shareAt(old, next, 0);
  } catch {
    return next;
  }
}
