// What a run's answer does to the store, and who hears of it.

import { isThenable } from '../data/deferred';
import { callLater, report, safely } from '../store/events';
import { markMatching, reloadWatched } from '../store/invalidation';
import type { Entry } from '../store/state';
import type { Cause, Filter } from '../store/types';
import { checkFilters } from './checks';
import { rollBack } from './draft';
import { acceptLayer, setPhase } from './layers';
import { drop, setStatus } from './registry';
import { isOpen, type AnyOptions, type Run } from './run';
import { warnOfFlatKey } from './warnings';

const EVERY_KEY: Filter = [];

/** Calls `onSuccess` or `onError` of each listener, then `onSettled`. A failure of one is only logged. */
function callBack(
  { args }: Run,
  listeners: readonly AnyOptions[],
  name: 'onSuccess' | 'onError',
  result: unknown,
): void {
  const callbacks = [
    ...listeners.map((options) => () => options[name]?.(result, ...args)),
    ...listeners.map((options) => () => options.onSettled?.(...args)),
  ];
  for (const callback of callbacks) {
    const returned: unknown = safely(callback);
    if (isThenable(returned)) returned.then(undefined, console.error);
  }
}

/** Invalidates the entries that had layers and all that `filters` match, with one reload for each. */
function reloadAfter(
  { store, changes }: Run,
  cause: Cause,
  filters: readonly Filter[] = [],
): Promise<void> {
  const layered = [...new Set(changes.layers.map(({ entry }) => entry.key))];
  const marked: Entry[] = [
    ...layered.flatMap((key) => markMatching(store, { key, exact: true }, cause)),
    ...filters.flatMap((filter) => safely(() => markMatching(store, filter, 'invalidate')) ?? []),
  ];
  return reloadWatched(store, new Set(marked));
}

function filtersOf({ store, optionSets, args }: Run, result: unknown): Filter[] {
  // A run that redirected has no result, and one that another tab sent may have none here. If a
  // function throws for want of it, reloading everything is better than losing the invalidation.
  const ifThrown: Filter[] = result === undefined ? [EVERY_KEY] : [];
  return optionSets.flatMap(({ invalidates = [] }) => {
    const filters =
      typeof invalidates === 'function'
        ? (safely(() => checkFilters(invalidates(result, ...args))) ?? ifThrown)
        : invalidates;
    if (process.env.NODE_ENV !== 'production') warnOfFlatKey(store, filters);
    return filters;
  });
}

/** Fails a run and rolls it back. The caller flushes. */
export function fail(
  run: Run,
  error: unknown,
  listeners: readonly AnyOptions[] = run.optionSets,
): void {
  const { store, phase, changes } = run;
  if (!isOpen(run)) return;
  run.phase = 'failed';
  // Before any callback, so that one which logs out does not turn this error into an abort.
  run.outcome.resolve({ type: 'error', result: error });
  // An updater fails in the middle of a replay, when the layers must not change.
  callLater(store, () => {
    rollBack([changes]);
    // The store's handler hears a failure where the definition's does: in the tab that sent the run.
    if (listeners === run.optionSets) {
      report(store, error, undefined, { meta: run.settings.meta, isKnown: true });
    }
    callLater(store, () => callBack(run, listeners, 'onError', error));
    // A request that failed may still have changed the server.
    if (phase === 'sent' && run.phase !== 'dropped') void reloadAfter(run, 'rollback');
  });
}

function accept(run: Run, result: unknown, listeners: readonly AnyOptions[]): void {
  const { layers, records } = run.changes;
  run.phase = 'answered';
  setStatus(run);
  for (const layer of layers) setPhase(layer, 'answered');
  // Before `onSuccess`, so that a record which it puts is the newer write.
  for (const change of records) change.accept();
  callBack(run, listeners, 'onSuccess', result);
  layers.forEach(acceptLayer);
  if (run.phase === 'answered') run.phase = 'reloading';
}

/** Accepts a run's changes and reloads what it affects. Resolves, like the run, when those loads have landed. */
export async function succeed(
  run: Run,
  result: unknown,
  listeners: readonly AnyOptions[] = run.optionSets,
): Promise<void> {
  if (isOpen(run)) accept(run, result, listeners);
  // Even if an updater has failed the run while its request was out, the server has changed.
  if (run.phase !== 'dropped') await reloadAfter(run, 'mutation', filtersOf(run, result));
  run.outcome.resolve({ type: 'success', result });
}

/** Gives runs up and rolls them back. No callback runs. The caller flushes. */
export function discard(runs: readonly Run[]): void {
  const sent = runs.filter(({ phase }) => phase === 'sent');
  for (const run of runs) drop(run, 'discarded', 'The mutation was discarded.');
  rollBack(runs.map(({ changes }) => changes));
  for (const run of sent) void reloadAfter(run, 'rollback');
}
