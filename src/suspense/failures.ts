// Promise 3: a failure reaches its boundary, and a reset loads again.

import { isControlFlow } from '../data/navigation';
import type { Entry, Options, Plugin, Store } from '../store/state';
import { createRemembered, isRemembered, noteThrow, remember, UNSHOWN_TICKS } from './remembering';
import { rendersOf, type FailureMemory } from './state';

/** Past this many quick loads in a row, an entry is taken to be in a loop: see backstop.ts. */
export const FREE_LOADS = 3;

function isInUse(entry: Entry): boolean {
  return entry.watchers.length + entry.keepCount > 0;
}

/** Returns the memory of an entry's present failure, if there is one. */
export function memoryOf(entry: Entry): FailureMemory | undefined {
  const memory = entry.failure && rendersOf(entry.store).failures.get(entry);
  return memory?.failure === entry.failure ? memory : undefined;
}

function forget(entry: Entry): void {
  const { failures, remembered } = rendersOf(entry.store);
  remembered.delete(failures.get(entry)!);
  failures.delete(entry);
}

function memorize(entry: Entry): FailureMemory {
  const { failures } = rendersOf(entry.store);
  const quickLoads = failures.get(entry)?.quickLoads ?? 0;
  const memory = { ...createRemembered(), failure: entry.failure!, quickLoads };
  forget(entry);
  failures.set(entry, memory);
  return memory;
}

/** Joins a store once a render reads from it. */
export const REMEMBERING: Plugin = {
  // As it happens, and not in a `then`: a sync render can come in between, and would load again.
  onLoadEnd(entry) {
    if (!entry.failure || memoryOf(entry) || !isInUse(entry)) return;
    // A render that is too slow to reach its failure in time gets longer with each repeat.
    const patience = entry.keepCount ? entry.failure.repeats : 1;
    remember(entry.store, memorize(entry), UNSHOWN_TICKS * patience);
  },
  onInvalidate: forget,
  onWrite: forget,
  onReset: forget,
  onDrop: forget,
};

/** Returns the error for a render to throw, and remembers it for React's next attempt. */
export function errorToThrow(entry: Entry): unknown {
  const memory = memoryOf(entry) ?? memorize(entry);
  const { ticksLeft, quickLoads } = memory;
  noteThrow(entry.store, memory);
  // Two readers that throw in one long render pass for React's two attempts. If that has become a
  // loop, the failure keeps all the time that it began with.
  if (quickLoads > FREE_LOADS) memory.ticksLeft = Math.max(memory.ticksLeft, ticksLeft);
  const { error } = entry.failure!;
  // Next.js marks a Server Action's redirect as handled. Its boundary would then render the reader
  // again at once, meet the same error, and so on up until the root layout has lost its state.
  if (isControlFlow(error)) delete (error as { handled?: boolean }).handled;
  return error;
}

/** Whether a render must throw an entry's failure even though a load that it did not ask for has begun. */
export function mustThrow(entry: Entry): boolean {
  const memory = memoryOf(entry);
  return !!memory && entry.failure!.isFatal && isRemembered(entry.store, memory);
}

/** Whether a new reader gets an entry's failure as it is, rather than a load of its own. */
export function failureStands(entry: Entry, { reloadOn }: Options): boolean {
  const memory = memoryOf(entry);
  if (!memory) return false;
  if (memory.timesThrown) return isRemembered(entry.store, memory);
  // No boundary has had it, so this is a mount and not a reset.
  if (entry.watchers.length && !reloadOn.includes('mount')) return true;
  return isInUse(entry) && isRemembered(entry.store, memory);
}

/** Has the next render of any failed entry load, for a boundary that knows when it resets. */
export function forgetFailures(store: Store): void {
  const renders = rendersOf(store);
  renders.failures.clear();
  renders.remembered.clear();
  renders.unreadKeys.clear();
}
