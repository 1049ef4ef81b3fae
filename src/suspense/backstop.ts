// Promise 2: nothing loads in a hot loop.
//
// Whatever else concludes that a render or a mount should load a failed entry again, the load goes
// through here. It is delayed and never refused, so that no reset is left with the old error.

import { requestLoad, type BegunAttempt } from '../store/loads';
import { backoff } from '../store/retries';
import type { Entry, Source } from '../store/state';
import type { Cause } from '../store/types';
import { FREE_LOADS, memoryOf } from './failures';
import { countInputs } from './inputs';

/** A load that is asked for this soon after an error, with no user input between, may be a loop's. */
const QUICK = 1000;

function delayFor(entry: Entry): number {
  const memory = !entry.load && memoryOf(entry);
  if (!memory) return 0;
  const isQuick = entry.store.now() - memory.metAt < QUICK && memory.inputsSeen === countInputs();
  memory.quickLoads = isQuick ? memory.quickLoads + 1 : 0;
  return memory.quickLoads > FREE_LOADS ? backoff(memory.quickLoads - FREE_LOADS) : 0;
}

/** Asks for the load that a render or a mount needs. */
export function loadForRender(
  entry: Entry,
  cause: Cause,
  source: Source,
  begun?: BegunAttempt,
): void {
  requestLoad(entry, cause, source, { begun, delay: delayFor(entry) });
}
