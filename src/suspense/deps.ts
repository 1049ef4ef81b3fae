import { copyParts, textOf } from '../data/keys';
import { nextId } from '../store/shared';

const objectIds = new WeakMap<object, number>();
const symbolIds = new Map<unknown, number>();

function identify(value: unknown): string {
  const ids = Object(value) === value ? objectIds : typeof value === 'symbol' && symbolIds;
  if (!ids) return String(value);
  if (!ids.has(value as object)) ids.set(value as object, nextId());
  return `#${ids.get(value as object)}`;
}

/** A text that deps share when equal by content, or by identity where they have no content to compare. */
export function textOfDeps(deps: readonly unknown[]): string {
  return textOf(copyParts(deps, identify));
}
