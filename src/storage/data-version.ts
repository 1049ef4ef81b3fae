import type { Cache } from '../core';

/** For each store, the `version` that each named `persist` has given. */
type Versions = WeakMap<object, Map<string, string>>;

/** Kept on the global object, since `/persist` and `/tabs` may be one ESM and one CommonJS. */
function versionsOf(cache: Cache | undefined): Map<string, string> {
  const slot = Symbol.for('react-keyed-cache:data-versions');
  const all = ((globalThis as Record<symbol, Versions | undefined>)[slot] ??= new WeakMap());
  const owner = cache ?? globalThis;
  if (!all.has(owner)) all.set(owner, new Map());
  return all.get(owner)!;
}

/** Says which shape a store's values have. `undefined` means the module-level store. */
export function declareVersion(cache: Cache | undefined, name: string, version: string): void {
  versionsOf(cache).set(name, version);
}

/** Returns the versions that were declared with this `cache` argument. */
export function declaredVersions(cache: Cache | undefined): string[] {
  return [...versionsOf(cache).values()].filter(Boolean);
}
