import { hasSymbols, isPlainObject } from './plain';

/** Data that nests deeper is taken for a cycle. */
const MAX_DEPTH = 200;

type Container = Record<PropertyKey, unknown>;

function shareAt(old: unknown, next: unknown, depth: number): unknown {
  const isList = Array.isArray(old) && Array.isArray(next);
  if (old === next || !(isList || (isPlainObject(old) && isPlainObject(next)))) return next;
  if (depth > MAX_DEPTH) throw new RangeError();

  const names = isList ? [...next.keys()] : Object.keys(next as Container);
  let isEqual = names.length === (isList ? old : Object.keys(old as Container)).length;
  let result = next as Container;

  for (const name of names) {
    const oldChild = (old as Container)[name];
    const nextChild = (next as Container)[name];
    const isKnown = Object.hasOwn(old as Container, name);
    const child = isKnown ? shareAt(oldChild, nextChild, depth + 1) : nextChild;
    isEqual &&= isKnown && Object.is(child, oldChild);
    if (Object.is(child, nextChild)) continue;
    // Spreading copies `__proto__` as an own property, so assigning to it below sets data.
    if (result === next) result = (isList ? [...next] : { ...result }) as Container;
    result[name] = child;
  }
  // Properties under symbols are not compared, so an object that has any counts as changed.
  return isEqual && (isList || !(hasSymbols(old as Container) || hasSymbols(result)))
    ? old
    : result;
}

/** Returns `next` with each plain subtree that equals the one in `old` replaced by it. Changes neither. */
export function share(old: unknown, next: unknown): unknown {
  try {
    return shareAt(old, next, 0);
  } catch {
    return next;
  }
}
