import { isOlderThan } from '../store/entry';
import { release } from '../store/holds';
import { getShared } from '../store/shared';
import type { Entry } from '../store/state';
import { resetEntry } from '../store/values';

// A user who comes back to a page that never committed should get fresh values. But a render that a
// click has merely restarted looks the same, and would load for as long as the clicks go on. So each
// restart leaves the next value alone for longer.

/** Longer than the 300 ms for which React keeps a finished render behind its fallback. */
const GRACE = 500;

/**
 * Has a new reader treat an entry as if the render that holds it had never been, if the user has moved
 * since that render last read it, at a time when no render was suspended or woken.
 */
export function restartIfAbandoned(entry: Entry): void {
  const { store, inputsAtHold = Infinity, restarts = 0 } = entry;
  const { inputsAtMove = 0 } = getShared();
  // This is kept, since the first reader to load again suspends before its siblings ask.
  if (!store.suspendedCount && inputsAtMove > store.inputsAtWake)
    store.inputsAtQuietMove = inputsAtMove;
  if (store.inputsAtQuietMove <= inputsAtHold || !isOlderThan(entry, restarts * GRACE)) return;

  release(entry);
  entry.restarts = restarts + 1;
  // A parked value belongs to that render alone.
  if (entry.call?.owner) resetEntry(entry);
}
