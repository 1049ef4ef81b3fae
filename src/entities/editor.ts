import { isPlainObject } from '../data/plain';
import type { Fields, Path } from './state';

/** An array or a plain object: what a path can lead through. */
export type Container = Record<string | number, unknown>;

/** Stands in for a removed item until the end, so that the paths to the others stay right. */
const REMOVED = Symbol();

/** Whether a value is an array or a plain object. */
export function isContainer(value: unknown): value is Container {
  return Array.isArray(value) || isPlainObject(value);
}

/** Returns the object at a path, unless the way there is gone or passes through one of `barriers`. */
export function readPath(
  value: unknown,
  path: Path,
  barriers?: ReadonlyMap<object, unknown>,
): Fields | undefined {
  const found = path ? readPath(value, path.parent, barriers)?.[path.name] : value;
  return typeof found === 'object' && found && !barriers?.has(found)
    ? (found as Fields)
    : undefined;
}

/** Makes a changed value by copying the objects on the paths to the changes, each once. */
export class Editor {
  /** The value so far. */
  value: unknown;
  readonly #copies = new Set<unknown>();
  readonly #shortened = new Set<unknown[]>();

  constructor(value: unknown) {
    this.value = value;
  }

  /** Puts something else at a path. */
  set(path: Path, next: unknown): void {
    if (path) this.#copyOf(path.parent)[path.name] = next;
    else this.value = next;
  }

  /** Takes an item out of its array. */
  remove(path: Path): void {
    this.set(path, REMOVED);
    this.#shortened.add(this.#copyOf(path!.parent) as unknown as unknown[]);
  }

  /** Closes the gaps that removals have left, and returns the value. */
  finish(): unknown {
    for (const list of this.#shortened) {
      let length = 0;
      for (const item of list) if (item !== REMOVED) list[length++] = item;
      list.length = length;
    }
    return this.value;
  }

  #copyOf(path: Path): Container {
    const found = readPath(this.value, path);
    if (this.#copies.has(found)) return found as Container;
    const copy = Array.isArray(found) ? found.slice() : { ...found };
    this.#copies.add(copy);
    this.set(path, copy);
    return copy as Container;
  }
}
