// How a run gets the value of one input.

import { createAbortError } from '../cache/fetching';
import { isExpired, isWatched, sourceOf } from '../store/entry';
import { emit, flush } from '../store/events';
import { requestLoad, restartLoad } from '../store/loads';
import { DEFAULT_OPTIONS } from '../store/options/options';
import { NOTHING, type Load, type Outcome } from '../store/state';
import type { ReloadTrigger } from '../store/types';
import { checkNoCycle } from './cycles';
import { unlink } from './edges';
import { isActive, type Edge, type Run } from './graph';
import { outdate } from './staleness';

/** Makes the error that unwinds the function of a run whose answer is no longer wanted. */
export function createStopError(): Error {
  return createAbortError('This run of a derived function was superseded or cancelled.');
}

/** Returns how long a dependent may use an input's value. */
export function ttlOf({ input: { entry }, source }: Edge): number {
  return Math.min(source.options.ttl, entry.watchers.length ? entry.limits.ttl : Infinity);
}

function isTooOld({ demand, isPushed }: Run, edge: Edge): boolean {
  const { entry } = edge.input;
  if (entry.updatedAt >= demand.since || entry.store.isForRequest) return false;
  // A live input reloads on its own occasions. Another input's change is not one of them.
  if (isPushed && edge.seen !== NOTHING) return false;
  const trigger = demand.cause as ReloadTrigger;
  const hasOptedOut =
    DEFAULT_OPTIONS.reloadOn.includes(trigger) && !edge.source.options.reloadOn.includes(trigger);
  return !hasOptedOut && isExpired(entry, ttlOf(edge));
}

function isUsable(run: Run, edge: Edge): boolean {
  const { value, overlay, invalidatedBy, failure } = edge.input.entry;
  if (value === NOTHING) return false;
  // Loads wait for a pending write, and the write's own function may be what waits for this run.
  if (overlay?.isPending()) return true;
  return !invalidatedBy && !failure?.isFatal && !isTooOld(run, edge);
}

/** A hook goes on showing an expired value whose reload failed, as offline. So does a new dependent on screen. */
function canUseExpiredInput({ vertex }: Run, edge: Edge): boolean {
  const { value, invalidatedBy, failure } = edge.input.entry;
  const isKept = value !== NOTHING && !invalidatedBy && failure?.isFatal === false;
  return isKept && vertex.entry.value === NOTHING && isWatched(vertex.entry);
}

function loadInput({ demand }: Run, { input, source }: Edge): Load {
  const { entry } = input;
  const watched = sourceOf(entry);
  const isNew = !entry.load;
  if (isNew) input.demand = demand;
  const loader = watched?.options.isOnlyLoader ? watched : source;
  const load = requestLoad(entry, entry.invalidatedBy ?? 'fetch', loader)!;
  // The edge keeps the load for as long as the dependent's own is wanted, and no longer.
  if (isNew) load.isAwaited = false;
  load.hasCaller = true;
  return load;
}

async function waitForLoad(run: Run, edge: Edge): Promise<Outcome> {
  try {
    checkNoCycle(edge.dependent, edge.input);
  } catch (error) {
    // Entries that watched each other would never be evicted.
    unlink(edge);
    throw error;
  }
  edge.waiter = run;
  const load = loadInput(run, edge);
  flush(edge.input.entry.store);
  const outcome = await load.promise;
  if (edge.waiter === run) edge.waiter = undefined;
  // A failure that a newer load is about to make moot is not the dependent's to see.
  return outcome && 'error' in outcome && load.isOutdated ? undefined : outcome;
}

/** Records that a run has an input's answer. */
function noteAnswer(run: Run, edge: Edge, value: unknown): void {
  edge.seen = value;
  edge.isCurrent = true;
  run.answered.add(edge);
}

/** Hands a value to a run, unless it was never current together with those that the run has. */
function accept(run: Run, edge: Edge): unknown {
  const { entry, changedAt } = edge.input;
  if (changedAt > run.validUntil) {
    restartLoad(run.vertex.entry, run.load);
    flush(entry.store);
    throw createStopError();
  }
  run.newest = Math.max(run.newest, changedAt);
  noteAnswer(run, edge, entry.value);
  return entry.value;
}

/**
 * Under a steady flow of changes, every load is stale by the time it lands. Such a value held at some
 * time since its load began, so a run can use it if its other inputs have stood still since then.
 */
function acceptStale(run: Run, edge: Edge, loadBeganAt: number): unknown {
  const value = accept(run, edge);
  run.validUntil = loadBeganAt;
  // The run lands too, and another follows it.
  run.load.mustLand = true;
  outdate([edge]);
  flush(edge.input.entry.store);
  return value;
}

/** Resolves with an input's confirmed value, loading it if need be. */
export async function readInput(run: Run, edge: Edge): Promise<unknown> {
  const { input } = edge;
  const { entry } = input;
  // A fresh stack for each link of a chain. It also takes the work out of a render that began the load.
  await undefined;
  if (!isActive(run)) throw createStopError();
  emit(entry, isUsable(run, edge) ? 'hit' : 'miss', 'fetch');
  flush(entry.store);

  while (isActive(run)) {
    if (isUsable(run, edge)) return accept(run, edge);
    const loadBeganAt = entry.load ? input.loadBeganAt : input.graph.clock;
    const outcome = await waitForLoad(run, edge);
    if (!isActive(run)) break;
    if (!outcome) continue;
    if ('error' in outcome) {
      if (isUsable(run, edge)) continue;
      if (canUseExpiredInput(run, edge)) return accept(run, edge);
      noteAnswer(run, edge, NOTHING);
      throw outcome.error;
    }
    if (entry.value === NOTHING) continue;
    if (!entry.invalidatedBy) return accept(run, edge);
    if (run.newest <= loadBeganAt && run.validUntil === Infinity) {
      return acceptStale(run, edge, loadBeganAt);
    }
  }
  throw createStopError();
}
