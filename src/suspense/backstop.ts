// Promise 2: nothing loads in a hot loop.
//
// Whatever else concludes that a render or a mount should load an entry, the load goes through here.

import { isOlderThan } from '../store/entry';
import { requestLoad, type BegunAttempt } from '../store/loads';
import { backoff } from '../store/retries';
import type { Entry, Source } from '../store/state';
import type { Cause } from '../store/types';
import { FREE_LOADS, memoryOf } from './failures';
import { countInputs } from './inputs';
import { stopRemembering } from './remembering';
import { rendersOf } from './state';

/** A load that is asked for this soon after the last one's end may be a loop's. */
const QUICK = 1000;

/** After a failure a load is delayed and never refused, so that no reset is left with the old error. */
function delayAfterFailure(entry: Entry): number {
  const memory = memoryOf(entry);
  if (!memory) return 0;
  stopRemembering(entry.store, memory);
  if (entry.load) return 0;
  const isQuick = entry.store.now() - memory.metAt < QUICK && memory.inputsSeen === countInputs();
  memory.quickLoads = isQuick ? memory.quickLoads + 1 : 0;
  return memory.quickLoads > FREE_LOADS ? backoff(memory.quickLoads - FREE_LOADS) : 0;
}

/**
 * A parent that shows a spinner during each load mounts its child after each, and with `ttl: 0` that
 * mount asks for the next. The value has only just arrived, so it will do.
 */
function isMountLoop(entry: Entry): boolean {
  if (entry.load || entry.invalidatedBy || !entry.watchers.length) return false;
  const { quickMounts } = rendersOf(entry.store);
  const count = isOlderThan(entry, QUICK) ? 0 : (quickMounts.get(entry) ?? 0) + 1;
  quickMounts.set(entry, count);
  return count > FREE_LOADS;
}

/** Asks for the load that a render or a mount needs. */
export function loadForRender(
  entry: Entry,
  cause: Cause,
  source: Source,
  begun?: BegunAttempt,
): void {
  if (cause === 'mount' && isMountLoop(entry)) return;
  requestLoad(entry, cause, source, { begun, delay: delayAfterFailure(entry) });
}
