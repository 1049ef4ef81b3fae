import { setDeadline } from './deadlines';
import { beginAttempt, requestLoad } from './loads';
import { DEFAULT_OPTIONS } from './options';
import { deadlineOf, evict } from './retention';
import { getShared } from './shared';
import type { Entry, Options } from './state';
import type { Store } from './store-state';
import { FIRST_LIMIT } from './waking';

function onDue(entry: Entry): void {
  if (!entry.node) return;
  const dueAt = deadlineOf(entry);
  if (dueAt > entry.store.now()) return setDeadline(entry, dueAt);

  if (entry.load?.retryAt === dueAt) beginAttempt(entry, entry.load);
  else if (entry.idleSince === undefined) requestLoad(entry, 'expiry');
  else return evict(entry, 'gcTime');
  if (entry.node) setDeadline(entry, deadlineOf(entry));
}

/** Makes an empty store. */
export function createStore(defaults: Options): Store {
  return {
    defaults,
    now: () => Date.now(),
    keyed: {},
    unkeyed: {},
    tagged: new Map(),
    inFlight: new Set(),
    size: 0,
    counts: {},
    idleCount: 0,
    deadlines: [],
    onDue,
    retryingUntil: 0,
    timers: new Map(),
    held: new Set(),
    readCount: 0,
    committed: new Set(),
    unsettled: [],
    settleCount: 0,
    watcherCount: 0,
    suspendedCount: 0,
    wakes: 0,
    waking: [],
    waitLimit: FIRST_LIMIT,
    inputsAtWake: 0,
    inputsAtQuietMove: 0,
    stalled: new Set(),
    thrown: new Set(),
    streaks: new Map(),
    fullInvalidations: 0,
    fullRemovals: 0,
    pastInvalidations: [],
    pastRemovals: [],
    listeners: new Set(),
    plugins: new Set(),
    outbox: [],
  };
}

/** Returns the module-level store. */
export function getModuleStore(): Store {
  return (getShared().store ??= createStore(DEFAULT_OPTIONS));
}

/** Returns the running server request's store, and the module-level one outside a request. */
export function getCurrentStore(): Store {
  return getShared().findRequestStore?.(true) ?? getModuleStore();
}
