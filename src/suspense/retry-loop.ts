import { noop } from '../data/deferred';
import type { Entry, Plugin } from '../store/state';
import { hideUseFromAct } from './act';
import { use as unwrap } from './react-exports';
import { rendersOf, type Wait } from './state';
import { wake } from './waking';

// React 19 answers a thrown promise by rendering the boundary again, and two boundaries can set each
// other off for as long as both wait (react/react#37556). Suspending through `use` ends that.

/** How often a promise is thrown before that is taken for such a loop. */
const MAX_THROWS = 20;

const FULFILLED = { status: 'fulfilled', value: undefined, then: noop };

let hasSuspended = false;

function callUse(thenable: object): void {
  try {
    unwrap?.(thenable as PromiseLike<void>);
  } finally {
    if (process.env.NODE_ENV !== 'production') hideUseFromAct();
  }
}

/** React goes on to find a sibling's error after a thrown promise, but not after `use`. */
const WAKING_ON_FAILURE: Plugin = {
  onLoadEnd({ store, failure }) {
    if (!failure) return;
    for (const [entry, wait] of rendersOf(store).waits)
      if (wait.timesThrown > MAX_THROWS) wake(entry);
  },
};

/** Suspends the render through `use` if its promise has been thrown too often, and otherwise returns. */
export function endRetryLoop({ store }: Entry, wait: Wait): void {
  const { remembered, wakeCount } = rendersOf(store);
  // While an error is on its way to a boundary, React must get past this read after each wake.
  if (remembered.size && wait.wakesSeen !== wakeCount) wait.timesThrown = 0;
  wait.wakesSeen = wakeCount;
  if (++wait.timesThrown <= MAX_THROWS || store.isForRequest) return;
  store.plugins.add(WAKING_ON_FAILURE);
  if (process.env.NODE_ENV !== 'production') hasSuspended = true;
  // Left pending for good, or React would replay the render and hand this result to the next `use`.
  callUse(Object.assign(wait.promise, { status: 'pending' }));
}

/** In development React warns of a component that suspends through `use` and then mounts without it. */
export function keepCallingUse(): void {
  if (hasSuspended) callUse(FULFILLED);
}
