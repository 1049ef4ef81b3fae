import type { Attempt } from './state';
import type { Store } from './store-state';

/** State that every copy of this release on a page shares, as when ESM and CJS builds both load. */
export interface Shared {
  /** The module-level store. */
  store?: Store;
  /** The public object for it. */
  cache?: unknown;
  /** The context that `CacheProvider` fills, for each copy of React. */
  contexts?: Map<unknown, unknown>;
  /** Finds the store of the running server request, if any: for a hook, or else for a direct call. */
  findRequestStore?: (isDirectCall?: boolean) => Store | undefined;
  /** Where `findRequestStore` looks. */
  scopes?: unknown;
  /** The attempt whose function is on the stack. */
  attempt?: Attempt;
  /** How many user inputs the page has seen; absent until a hook needs to know. */
  inputs?: number;
  /** That count after the last input that may have taken the user to another view. */
  inputsAtMove?: number;
  /** The last number that `nextId` gave. */
  lastId?: number;
}

/** Returns the state shared by all copies. Other releases have their own: internals may differ. */
export function getShared(): Shared {
  return ((globalThis as Record<symbol, Shared | undefined>)[NAME] ??= {});
}

/** Returns a number that no copy has returned before. */
export function nextId(): number {
  const shared = getShared();
  return (shared.lastId = (shared.lastId ?? 0) + 1);
}

const NAME = Symbol.for('react-keyed-cache@0.2.0');
