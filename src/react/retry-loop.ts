import { noop } from '../data/deferred';
import { hideUseFromAct } from './act';
import { use as unwrap } from './optional-exports';

// React 19 answers a thrown promise by rendering the boundary again, and two boundaries can set each
// other off for as long as both wait (react/react#37556). Suspending through `use` ends that.

/** How often a promise is thrown before that is taken for such a loop. */
export const MAX_THROWS = 20;

const FULFILLED = { status: 'fulfilled', value: undefined, then: noop };

let hasSuspended = false;

function callUse(thenable: object): void {
  try {
    unwrap?.(thenable as PromiseLike<void>);
  } finally {
    if (process.env.NODE_ENV !== 'production') hideUseFromAct();
  }
}

/** Suspends the render through `use`, or returns if this React has none. */
export function suspendThroughUse(promise: Promise<void>): void {
  if (process.env.NODE_ENV !== 'production') hasSuspended = true;
  // Left pending for good, or React would replay the render and hand this result to the next `use`.
  callUse(Object.assign(promise, { status: 'pending' }));
}

/** In development React warns of a component that suspends through `use` and then mounts without it. */
export function keepCallingUse(): void {
  if (hasSuspended) callUse(FULFILLED);
}
