// Lets the outbox tell another tab's `clear()` from this tab's own. Only the tab where the user signs
// out knows whether the unsent writes are to go.

/** On the global object, since `/tabs` and `/outbox` may be one ESM and one CommonJS. */
const IS_RELAYING = Symbol.for('react-keyed-cache:relaying-clear');
const page = globalThis as Record<symbol, boolean | undefined>;

/** Clears a store because another tab has cleared its own. */
export function relayClear(cache: { clear(): void }): void {
  page[IS_RELAYING] = true;
  try {
    cache.clear();
  } finally {
    delete page[IS_RELAYING];
  }
}

/** Whether the `clear()` that is running came from another tab. */
export function isClearRelayed(): boolean {
  return !!page[IS_RELAYING];
}
