import { callLater, notify, tellPlugins } from './events';
import { getShared } from './shared';
import type { Attempt, Entry, Load, Outcome, Source, Store } from './state';
import type { LoadContext } from './types';

function controllerOf(attempt: Attempt): AbortController {
  return (attempt.controller ??= new AbortController());
}

function contextOf(attempt: Attempt): LoadContext {
  return {
    key: attempt.entry?.key ?? [],
    get signal() {
      return controllerOf(attempt).signal;
    },
  };
}

/**
 * Returns the key and abort signal of the running load, for a function that receives arguments.
 * Call it before the function's first `await`.
 *
 * @example
 * const getUser = cached('user', (id: number) => {
 *   const { signal } = loadContext();
 *   return fetch(`/users/${id}`, { signal }).then((response) => response.json());
 * });
 */
export function loadContext(): LoadContext {
  const attempt = getShared().running.at(-1);
  if (attempt) return contextOf(attempt);
  throw new Error(
    'loadContext() works only in a function that the cache is running, before its first await' +
      (process.env.NODE_ENV !== 'production'
        ? '. Call it on the first line and keep the result.'
        : ''),
  );
}

/** Calls a source's function, with `loadContext` answering for this attempt meanwhile. */
export function callSource(store: Store | undefined, source: Source, attempt: Attempt): unknown {
  const { running } = getShared();
  const { fn, args = [contextOf(attempt)] } = source;
  const run = (): unknown => fn(...(args as never[]));
  running.push(attempt);
  try {
    return store?.runInScope ? store.runInScope(run) : run();
  } finally {
    running.pop();
  }
}

/** Disowns the attempt in flight, so that its answer is ignored, and queues its signal's abort. */
export function abortAttempt(store: Store, load: Load): void {
  const { attempt } = load;
  load.attempt = undefined;
  if (attempt) callLater(store, () => controllerOf(attempt).abort());
}

/** Gives an entry a load. */
export function startLoad(entry: Entry, load: Load): void {
  entry.load = load;
  entry.store.inFlight.add(entry);
  tellPlugins(entry, 'onLoadStart');
  notify(entry);
}

/** Ends an entry's load, if it has one, and releases all who wait. The caller reviews the entry. */
export function endLoad(entry: Entry, outcome?: Outcome): void {
  const { store, load } = entry;
  if (!load) return;
  abortAttempt(store, load);
  load.stopListening?.();
  load.resolve(outcome);
  entry.load = undefined;
  store.inFlight.delete(entry);
  tellPlugins(entry, 'onLoadEnd');
  notify(entry);
}
