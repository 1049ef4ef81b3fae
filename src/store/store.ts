import { setDeadline } from './deadlines';
import { warnOfUnreadStore } from './development/provided';
import { requestLoad, resumeLoad } from './loads';
import { DEFAULT_OPTIONS } from './options/options';
import { deadlineOf, evict } from './retention';
import { getShared } from './shared';
import type { Entry, Options, Store } from './state';

function onDue(entry: Entry): void {
  if (!entry.node) return;
  const dueAt = deadlineOf(entry);
  if (dueAt > entry.store.now()) return setDeadline(entry, dueAt);

  if (entry.load?.retryAt === dueAt) resumeLoad(entry, entry.load);
  else if (entry.evictAt === undefined) requestLoad(entry, 'expiry');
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
    idle: { size: 0 },
    size: 0,
    counts: {},
    deadlines: [],
    onDue,
    timers: new Map(),
    watching: { count: 0, changed: new Set() },
    history: { position: 0, invalidate: [], remove: [] },
    listeners: new Set(),
    pendingCalls: [],
    plugins: new Set(),
    features: {},
  };
}

/** Returns the module-level store. */
export function getModuleStore(): Store {
  return (getShared().store ??= createStore(DEFAULT_OPTIONS));
}

/** Returns the running server request's store, and the module-level one outside a request. */
export function getCurrentStore(): Store {
  if (process.env.NODE_ENV !== 'production') warnOfUnreadStore();
  return getShared().findRequestStore?.(true) ?? getModuleStore();
}
