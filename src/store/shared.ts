import type { Attempt, Entry, Store } from './state';

/** State that every copy of this release on a page shares, as when ESM and CJS builds both load. */
export interface Shared {
  /** The module-level store. */
  store?: Store;
  /** Finds the store of the running server request, if any: for a hook, or else for a direct call. */
  findRequestStore?: (isDirectCall?: boolean) => Store | undefined;
  /** Hear of each store that `createCache` makes: one function for each copy of React on a server. */
  onCreate?: Map<unknown, (store: Store) => void>;
  /** The attempts whose functions are on the stack, innermost last. */
  running: Attempt[];
  /** Each hears when a reader gives an entry its `source`, so that an option can bring a plugin to any store. */
  onAdopt: Set<(entry: Entry) => void>;
  /** The last number that `nextId` gave. */
  lastId: number;
  /** Each feature's own state, by its name: see `featureOf`. */
  features: Record<string, unknown>;
}

/** Other releases have their own state, since their internals may differ. */
const NAME = Symbol.for('react-keyed-cache@0.2.0');

/** Returns the state shared by all copies. */
export function getShared(): Shared {
  return ((globalThis as Record<symbol, Shared | undefined>)[NAME] ??= {
    running: [],
    onAdopt: new Set(),
    lastId: 0,
    features: {},
  });
}

/** Returns a number that no copy has returned before. */
export function nextId(): number {
  return ++getShared().lastId;
}

/**
 * Returns a feature's state for a store, or for the page, and makes it on first use. A variable in
 * the feature's module would not do, since the ESM and CJS builds would each have their own.
 */
export function featureOf<Owner extends Pick<Store, 'features'>, State>(
  owner: Owner,
  name: string,
  create: (owner: Owner) => State,
): State {
  return (owner.features[name] ??= create(owner)) as State;
}
