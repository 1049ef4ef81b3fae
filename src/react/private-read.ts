import { callSource } from '../store/attempts';
import { isThenable, noop } from '../data/deferred';
import { createPrivateEntry } from '../store/entry';
import { markEntry, reloadWatched } from '../store/invalidation';
import type { BegunAttempt } from '../store/loads';
import { isSameList } from '../data/plain';
import { definitionOf } from '../store/sources';
import { NOTHING, type Entry, type Source } from '../store/state';
import type { Store } from '../store/store-state';
import { writeValue } from '../store/values';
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
import { prepare } from './rendering';

type Deps = Run['deps'];

/** A render's call of a private function. */
export interface PrivateCall {
  mode: Mode;
  store: Store | undefined;
  ticket: Ticket;
  setTicket: SetTicket;
  source: Source;
  deps: Deps;
  /** With options, even a plain result lives in the store. */
  hasOptions: boolean;
}

function hasDeps(run: Run | undefined, deps: Deps): boolean {
  return !!deps && !!run?.deps && isSameList(run.deps, deps);
}

/** Returns the reader on screen if it has a plain result for these very deps. This allocates nothing. */
export function keptResult(ticket: Ticket, fn: unknown, deps: unknown): Reader | false {
  const reader = ticket.instance.committed;
  if (reader?.run?.ticket !== ticket || reader.entry) return false;
  const isPrivate = typeof fn === 'function' && !definitionOf(fn);
  return isPrivate && Array.isArray(deps) && hasDeps(reader.run, deps) && reader;
}

/** Whether a reader's run still stands for this render. */
function stands(
  reader: Reader | undefined,
  { mode, store, ticket, deps }: PrivateCall,
): reader is Reader {
  const run = reader?.run;
  if (run?.ticket !== ticket) return false;
  if (!reader!.entry) return hasDeps(run, deps);
  if (reader!.entry.store !== store) return false;
  if (hasDeps(run, deps)) return true;

  // With no deps, or inline ones, the render that shows a result would otherwise ask for the next.
  run.isChanged ||= !Object.is(reader!.getSnapshot(), reader!.lastView) || mode.isUpdating?.();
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

/** Returns the parked entry that an earlier attempt at this render left, if there is one. */
function findParked(
  store: Store,
  { source, ticket }: PrivateCall,
  getOwner: () => unknown,
): Entry | undefined {
  let found;
  for (const entry of parkedLike(store, source)) {
    const { owner, fn } = entry.call!;
    const areBothUnmounted = !ticket.instance.committed && typeof owner === 'string';
    if ((areBothUnmounted && fn === source.fn) || owner === getOwner()) found = entry;
  }
  return found;
}

function createPrivateReader(call: PrivateCall, entry: Entry | undefined, value?: unknown): Reader {
  const { ticket, setTicket } = call;
  // A plain result keeps nothing that the render made. If it did, V8 would take those objects for
  // long-lived, and put every later render's in the old generation.
  const source = entry ? call.source : { fn: noop, args: undefined, options: call.source.options };
  const reader = createReader(call.mode.view, source, entry);
  reader.run = { value, deps: call.deps?.slice(), ticket };
  reader.invalidate = ticket.instance.invalidate ??= invalidateInstance.bind(
    null,
    ticket.instance,
    setTicket,
  );
  noteFullCalls(reader);
  return reader;
}

/** Returns a reader for a call that the component has no run for: a parked one's, or a new run's. */
function beginRun(call: PrivateCall): Reader {
  const { store, source, ticket } = call;
  const { committed } = ticket.instance;
  let owner: unknown = committed && ticket;
  const getOwner = (): unknown => (owner ??= callSiteOf(call.mode.hook));

  const parked = store && findParked(store, call, getOwner);
  let begun: BegunAttempt | undefined;
  if (!parked && !(call.hasOptions && store)) {
    begun = { key: undefined, result: undefined };
    begun.result = callSource(store, source, begun);
    if (!isThenable(begun.result)) return createPrivateReader(call, undefined, begun.result);
    if (!store) begun.result.then(undefined, noop);
  }

  const entry = parked ?? createPrivateEntry(required(store));
  // An invalidated function that now returns a promise is reloading, so its old value stays on screen.
  if (begun && committed && !committed.entry && hasDeps(committed.run, call.deps)) {
    writeValue(entry, committed.run!.value, entry.store.now());
    entry.invalidatedBy = 'invalidate';
  }
  const reader = createPrivateReader(call, entry);
  prepare(reader, entry, source, true, begun);
  if (!parked && entry.load && entry.shown === NOTHING) park(entry, source, getOwner());
  return reader;
}

/** Gives a plain result an entry, for options that a later render has brought. */
function moveIntoStore({ run }: Reader, call: PrivateCall): Reader {
  const entry = createPrivateEntry(call.store!);
  entry.isSync = true;
  writeValue(entry, run!.value, entry.store.now());
  return createPrivateReader(call, entry);
}

/** Returns the reader of a private call: the one it had, the one it parked, or a new run's. */
export function readPrivate(call: PrivateCall): Reader {
  const { committed, attempted } = call.ticket.instance;
  const known = stands(committed, call)
    ? committed
    : !attempted?.entry?.call && stands(attempted, call) && attempted;
  if (!known) return beginRun(call);

  const reader = !known.entry && call.hasOptions && call.store ? moveIntoStore(known, call) : known;
  const entry = reattach(reader);
  if (entry) prepare(reader, entry, call.source, true);
  // On a server with no store, a plain result goes through the latest `select`.
  else reader.source = call.source;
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
