import { createAbortError } from '../cache/fetching';
import { isThenable, noop } from '../data/deferred';
import { callLater, flush, report, safely } from '../store/events';
import { markMatching, reloadWatched } from '../store/invalidation';
import type { Entry, Plugin, Store } from '../store/state';
import type { Cause, Filter } from '../store/types';
import { checkFilters, checkMutation } from './checks';
import { applyDraft } from './draft';
import { acceptLayer, removeLayer, type Layer } from './layers';
import { joinQueue } from './queues';
import type { RecordChange } from './record-changes';
import type { MutationOptions } from './types';

/** One run of a mutation. */
interface Mutation {
  store: Store;
  options: MutationOptions<readonly unknown[], unknown>;
  args: readonly unknown[];
  layers: Layer[];
  changes: RecordChange[];
  /** `answered` lasts for `onSuccess`. */
  phase: 'unsent' | 'sent' | 'answered' | 'reloading' | 'failed' | 'cleared';
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

/** Runs a callback whose failure, now or later, is logged and changes nothing about the mutation. */
function callBack(callback: () => unknown): void {
  const result = safely(callback);
  if (isThenable(result)) result.then(undefined, console.error);
}

/** Invalidates the entries that had layers and all that `filters` match, with one reload for each. */
function reloadAfter(
  { store, layers }: Mutation,
  cause: Cause,
  filters: readonly Filter[] = [],
): Promise<void> {
  const layered = [...new Set(layers.map(({ entry }) => entry.key))];
  const marked: Entry[] = [
    ...layered.flatMap((key) => markMatching(store, { key, exact: true }, cause)),
    ...filters.flatMap((filter) => safely(() => markMatching(store, filter, 'invalidate')) ?? []),
  ];
  return reloadWatched(store, new Set(marked));
}

function rollBack({ layers, changes }: Mutation): void {
  layers.forEach(removeLayer);
  for (const change of changes) change.remove();
}

function fail(mutation: Mutation, error: unknown): void {
  const { store, options, args, phase } = mutation;
  if (phase !== 'unsent' && phase !== 'sent') return;
  mutation.phase = 'failed';
  // Before any callback, so that one which logs out does not turn this error into an abort.
  mutation.reject(error);
  // An updater fails in the middle of a replay, when the layers must not change.
  callLater(store, () => {
    rollBack(mutation);
    report(store, error, undefined, { isKnown: true });
    callLater(store, () => callBack(() => options.onError?.(error, ...args)));
    // A request that failed may still have changed the server.
    if (phase === 'sent' && mutation.phase !== 'cleared') void reloadAfter(mutation, 'rollback');
  });
}

function accept(mutation: Mutation, result: unknown): void {
  const { options, args, layers } = mutation;
  mutation.phase = 'answered';
  for (const layer of layers) layer.phase = 'answered';
  // Before `onSuccess`, so that a record which it puts is the newer write.
  for (const change of mutation.changes) change.accept();
  callBack(() => options.onSuccess?.(result, ...args));
  layers.forEach(acceptLayer);
  if (mutation.phase === 'answered') mutation.phase = 'reloading';
}

async function succeed(mutation: Mutation, result: unknown): Promise<void> {
  const { invalidates = [] } = mutation.options;
  if (mutation.phase === 'sent') accept(mutation, result);
  // Even if an updater has failed the mutation while its request was out, the server has changed.
  if (mutation.phase !== 'cleared') {
    const filters =
      typeof invalidates === 'function'
        ? safely(() => checkFilters(invalidates(result, ...mutation.args)))
        : invalidates;
    await reloadAfter(mutation, 'mutation', filters);
  }
  mutation.resolve(result);
}

/** Sends a mutation in its turn. The next in its queue does not wait for the reloads. */
async function send(mutation: Mutation, request: () => unknown): Promise<void> {
  const { store, options } = mutation;
  const turn = options.queue === undefined ? undefined : joinQueue(store, options.queue);
  try {
    if (turn?.ready) await turn.ready;
    if (mutation.phase !== 'unsent') return;
    mutation.phase = 'sent';
    return succeed(mutation, await request());
  } catch (error) {
    fail(mutation, error);
    flush(store);
  } finally {
    turn?.leave();
  }
}

/** Has `clear()` end a mutation, until the returned function is called. */
function stopOnClear(mutation: Mutation): () => void {
  const { plugins } = mutation.store;
  const stop = (): void => void plugins.delete(plugin);
  const plugin: Plugin = {
    onCommand({ type }) {
      if (type !== 'clear') return;
      // A logout that clears the store in its own `onSuccess` has succeeded.
      if (mutation.phase !== 'answered') {
        mutation.reject(createAbortError('The cache was cleared before the mutation finished.'));
      }
      mutation.phase = 'cleared';
      stop();
    },
  };
  plugins.add(plugin);
  return stop;
}

function showChanges(mutation: Mutation): void {
  const { store, options, args, layers, changes } = mutation;
  const onThrow = (error: unknown): void => fail(mutation, error);
  try {
    applyDraft(store, (draft) => options.optimistic?.(draft, ...args), layers, changes, onThrow);
  } catch (error) {
    onThrow(error);
  }
  // Nobody is to see the first half of a draft that failed.
  if (mutation.phase === 'failed') rollBack(mutation);
  flush(store);
}

/** Runs a mutation: optimistic layers, its turn in the queue, the request, then reloads. */
export function runMutation<Args extends readonly unknown[], Result>(
  store: Store,
  fn: (...args: Args) => Result,
  given: MutationOptions<Args, Awaited<Result>> | undefined,
  args: Args,
): Promise<Awaited<Result>> {
  checkMutation(fn, given);
  const options = { ...given } as Mutation['options'];
  const promise = new Promise((resolve, reject) => {
    const mutation: Mutation = {
      store,
      options,
      args,
      layers: [],
      changes: [],
      phase: 'unsent',
      resolve,
      reject,
    };
    const stop = stopOnClear(mutation);
    showChanges(mutation);
    const run = (): Promise<void> => send(mutation, () => fn(...args));
    void (store.runInScope?.(run) ?? run()).then(stop);
  });
  promise.catch(noop);
  return promise as Promise<Awaited<Result>>;
}
