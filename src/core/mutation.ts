import { noop } from './deferred';
import { applyDraft } from './draft';
import { flush, report, safely } from './events';
import { createAbortError } from './fetching';
import { parseFilter } from './filters';
import { markMatching, reloadWatched } from './invalidation';
import { acceptLayer, removeLayer, type Layer } from './layers';
import type { MutationOptions } from './mutation-types';
import { isPlainObject } from './plain';
import { joinQueue } from './queues';
import { review } from './retention';
import type { Entry, Plugin, Store } from './state';
import type { Cause, Filter } from './types';

function checkFilters(filters: unknown): readonly Filter[] {
  try {
    if (!Array.isArray(filters)) throw new TypeError('It is not an array');
    for (const filter of filters) parseFilter(filter);
    return filters;
  } catch (error) {
    throw new TypeError(
      `Option "invalidates" must give a list of filters, as in [['todo', id]]. ${(error as Error).message}`,
      { cause: error },
    );
  }
}

/** Checks a mutation's function and options, before anything is sent. */
export function checkMutation(fn: unknown, options: unknown = {}): void {
  if (typeof fn !== 'function') throw new TypeError('A mutation needs a function to run');
  if (!isPlainObject(options)) throw new TypeError('Options must be an object');
  const types = {
    optimistic: 'function',
    onSuccess: 'function',
    onError: 'function',
    queue: 'string',
  };
  for (const [name, type] of Object.entries(types)) {
    if (options[name] !== undefined && typeof options[name] !== type) {
      throw new TypeError(`Invalid option "${name}": it must be a ${type}.`);
    }
  }
  const { invalidates = [] } = options;
  if (typeof invalidates !== 'function') checkFilters(invalidates);
}

/** Invalidates the entries that had layers and all that `filters` match, with one reload for each. */
function reloadAfter(
  store: Store,
  layers: Layer[],
  cause: Cause,
  filters: readonly Filter[],
): Promise<void> {
  const layered = new Set(layers.map((layer) => layer.entry));
  const marked = new Set<Entry>();
  const mark = (filter: Filter, why: Cause): void => {
    for (const entry of safely(() => markMatching(store, filter, why)) ?? []) marked.add(entry);
  };
  for (const { key } of layered) mark({ key, exact: true }, cause);
  for (const filter of filters) mark(filter, 'invalidate');
  layered.forEach(review);
  return reloadWatched(store, marked);
}

/** Runs a mutation: optimistic layers, its turn in the queue, the request, then reloads. */
export function runMutation<Args extends readonly unknown[], Result>(
  store: Store,
  fn: (...args: Args) => Result,
  options: MutationOptions<Args, Awaited<Result>> | undefined,
  args: Args,
): Promise<Awaited<Result>> {
  checkMutation(fn, options);
  const { invalidates = [], optimistic, onSuccess, onError, queue } = options ?? {};
  const layers: Layer[] = [];
  let state: 'pending' | 'succeeded' | 'failed' | 'cleared' = 'pending';

  const promise = new Promise<Awaited<Result>>((resolve, reject) => {
    const stopOnClear: Plugin = {
      onCommand({ type }) {
        if (type !== 'clear') return;
        state = 'cleared';
        store.plugins.delete(stopOnClear);
        reject(createAbortError('The cache was cleared before the mutation finished.'));
      },
    };

    function fail(error: unknown): void {
      if (state !== 'pending') return;
      state = 'failed';
      layers.forEach(removeLayer);
      report(store, error);
      void reloadAfter(store, layers, 'rollback', []);
      safely(() => onError?.(error, ...args));
      reject(error);
    }

    function filtersFor(result: Awaited<Result>): readonly Filter[] {
      try {
        return typeof invalidates === 'function'
          ? checkFilters(invalidates(result, ...args))
          : invalidates;
      } catch (error) {
        reject(error);
        report(store, error);
        return [];
      }
    }

    function succeed(result: Awaited<Result>): void {
      // An updater may have failed the mutation while its request was out. The server changed anyway.
      if (state === 'pending') {
        state = 'succeeded';
        for (const layer of layers) layer.state = 'answered';
        safely(() => onSuccess?.(result, ...args));
        layers.forEach(acceptLayer);
      }
      if (state === 'cleared') return resolve(result);
      void reloadAfter(store, layers, 'mutation', filtersFor(result)).then(() => resolve(result));
    }

    async function send(): Promise<void> {
      const turn = queue === undefined ? undefined : joinQueue(store, queue);
      try {
        if (turn?.ready) await turn.ready;
        if (state === 'pending') succeed(await fn(...args));
      } catch (error) {
        fail(error);
      } finally {
        turn?.leave();
        store.plugins.delete(stopOnClear);
      }
    }

    store.plugins.add(stopOnClear);
    try {
      if (optimistic) applyDraft(store, (draft) => optimistic(draft, ...args), layers, fail);
    } catch (error) {
      fail(error);
    }
    flush(store);
    void send();
  });
  promise.catch(noop);
  return promise;
}
