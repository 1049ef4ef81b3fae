import { callSource } from '../core/attempts';
import { isThenable, noop } from '../core/deferred';
import { createEntry } from '../core/entry';
import { release } from '../core/holds';
import { markEntry, reloadWatched } from '../core/invalidation';
import type { BegunAttempt } from '../core/loads';
import { isSameList } from '../core/plain';
import { review } from '../core/retention';
import { nextId } from '../core/shared';
import { NOTHING, type Source, type Store } from '../core/state';
import { writeValue } from '../core/values';
import { required } from './context';
import { textOfDeps } from './deps';
import type { Instance, SetTicket, Ticket } from './instance';
import { callSiteOf, park, parkedLike, unpark } from './parking';
import {
  copyEntry,
  createReader,
  noteFullCalls,
  reattach,
  type Mode,
  type Reader,
  type Run,
} from './reader';
import { isAbandoned, prepare } from './rendering';

type Deps = Run['deps'];

function hasDeps(run: Run | undefined, deps: Deps): boolean {
  return !!deps && !!run?.deps && isSameList(run.deps, deps);
}

/** Whether a reader's run still stands for this render. */
function stands(
  reader: Reader | undefined,
  mode: Mode,
  store: Store | undefined,
  ticket: Ticket,
  deps: Deps,
): reader is Reader {
  const run = reader?.run;
  if (run?.ticket !== ticket) return false;
  if (!reader!.entry) return hasDeps(run, deps);
  if (reader!.entry.store !== store) return false;
  if (hasDeps(run, deps)) return true;

  // With no deps, or inline ones, the render that shows a result would otherwise ask for the next.
  run.isChanged ||= !Object.is(reader!.getSnapshot(), reader!.rendered) || mode.isUpdating?.();
  if (!run.isChanged || textOfDeps(run.deps ?? []) !== textOfDeps(deps ?? [])) return false;
  run.deps = deps;
  return true;
}

function invalidateInstance(instance: Instance, setTicket: SetTicket): Promise<void> | undefined {
  const { entry } = (instance.committed ?? instance.attempted)!;
  if (!entry) return void setTicket({ instance });
  // New deps may be loading behind what is on screen.
  const entries = new Set([entry, instance.attempted?.entry ?? entry]);
  for (const each of entries) markEntry(each, 'invalidate');
  const reloaded = reloadWatched(entry.store, entries);
  return entry.isSync ? undefined : reloaded;
}

/** Returns the reader of a private call: the one it had, the one it parked, or a new run's. */
export function readPrivate(
  mode: Mode,
  store: Store | undefined,
  ticket: Ticket,
  setTicket: SetTicket,
  source: Source,
  deps: Deps,
  hasOptions: boolean,
): Reader {
  const { instance } = ticket;
  const { committed, attempted } = instance;
  const known = stands(committed, mode, store, ticket, deps)
    ? committed
    : !attempted?.entry?.call && stands(attempted, mode, store, ticket, deps) && attempted;
  if (known) {
    const entry = reattach(known);
    if (entry) prepare(known, entry, source, true);
    // A plain result never calls its function again, but does go through the latest `select`.
    else if (known.source.options !== source.options) known.source = source;
    return known;
  }

  let owner: unknown = committed && ticket;
  let entry;
  for (const parked of store ? parkedLike(store, source) : []) {
    if (isAbandoned(parked)) {
      release(parked);
      review(parked);
      continue;
    }
    const call = parked.call!;
    const isSameFunction = !committed && typeof call.owner === 'string' && call.fn === source.fn;
    if (isSameFunction || call.owner === (owner ??= callSiteOf(mode.hook))) entry = parked;
  }

  const run: Run = { value: undefined, deps, ticket };
  let begun: BegunAttempt | undefined;
  if (!entry && !(hasOptions && store)) {
    begun = { key: undefined, result: undefined };
    begun.result = callSource(store, source, begun);
    if (!isThenable(begun.result)) run.value = begun.result;
    else if (!store) begun.result.then(undefined, noop);
  }

  const isNew = !entry && (!begun || isThenable(begun.result));
  if (isNew) entry = createEntry(required(store), undefined, [nextId()]);
  const reader = createReader(mode.view, source, entry);
  reader.run = run;
  reader.invalidate = instance.invalidate ??= () => invalidateInstance(instance, setTicket);
  if (!entry) return reader;

  // An invalidated function that now returns a promise is reloading, so its old value stays on screen.
  if (isNew && begun && committed && !committed.entry && hasDeps(committed.run, deps)) {
    writeValue(entry, committed.run!.value, entry.store.now());
    entry.invalidatedBy = 'invalidate';
  }
  noteFullCalls(reader);
  prepare(reader, entry, source, true, begun);
  if (isNew && entry.load && entry.shown === NOTHING)
    park(entry, source, owner ?? callSiteOf(mode.hook));
  return reader;
}

/**
 * Makes a parked call the property of the first component to commit with it. Another gets a copy if
 * it has the same function, and otherwise runs its own: it may close over different props.
 */
export function claim(reader: Reader, instance: Instance, setTicket: SetTicket): void {
  const { entry, source } = reader;
  const call = entry?.call;
  if (!call) return;
  if (!call.isClaimed) {
    entry.call = { fn: source.fn, owner: undefined, isClaimed: true };
    unpark(entry);
  } else if (call.fn === source.fn) {
    reader.entry = copyEntry(reader, entry);
  } else {
    setTicket({ instance });
  }
}
