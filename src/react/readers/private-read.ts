import { isThenable, noop } from '../../data/deferred';
import { isSameList } from '../../data/plain';
import { callSource } from '../../store/attempts';
import { createPrivateEntry } from '../../store/entry';
import { invalidateEntry, reloadWatched } from '../../store/invalidation';
import type { BegunAttempt } from '../../store/loads';
import { definitionOf } from '../../store/sources';
import { NOTHING, type Entry, type Source, type Store } from '../../store/state';
import { writeValue } from '../../store/values';
import { callSiteOf } from '../../suspense/call-site';
import { textOfDeps } from '../../suspense/deps';
import { findParked, park, parkedCallOf, unpark } from '../../suspense/parking';
import { prepareRead } from '../../suspense/reading';
import { required } from '../context';
import type { Generation, HookState, SetGeneration } from './hook-state';
import { createReader, moveReader, reattach, type Mode, type Reader, type Run } from './reader';

type Deps = Run['deps'];

/** A render's call of a private function. */
export interface PrivateCall {
  mode: Mode;
  store: Store | undefined;
  generation: Generation;
  setGeneration: SetGeneration;
  source: Source;
  deps: Deps;
  /** With options, even a plain result lives in the store. */
  hasOptions: boolean;
}

function hasDeps(run: Run | undefined, deps: Deps): boolean {
  return !!deps && !!run?.deps && isSameList(run.deps, deps);
}

/** Returns the reader on screen if it has a plain result for these very deps. This allocates nothing. */
export function keptResult(generation: Generation, fn: unknown, deps: unknown): Reader | false {
  const reader = generation.state.onScreen;
  if (reader?.run?.generation !== generation || reader.entry) return false;
  const isPrivate = typeof fn === 'function' && !definitionOf(fn);
  return isPrivate && Array.isArray(deps) && hasDeps(reader.run, deps) && reader;
}

/** Whether a reader's run still stands for this render. */
function isRunCurrent(
  reader: Reader | undefined,
  { mode, store, generation, deps }: PrivateCall,
): reader is Reader {
  const run = reader?.run;
  if (run?.generation !== generation) return false;
  if (!reader!.entry) return hasDeps(run, deps);
  if (reader!.entry.store !== store) return false;
  if (hasDeps(run, deps)) return true;

  // With no deps, or inline ones, the render that shows a result would otherwise ask for the next.
  run.isChanged ||= !Object.is(reader!.getSnapshot(), reader!.lastView) || mode.isUpdating?.();
  if (!run.isChanged || textOfDeps(run.deps ?? []) !== textOfDeps(deps ?? [])) return false;
  run.deps = deps;
  return true;
}

function invalidateOwn(state: HookState, setGeneration: SetGeneration): Promise<void> | undefined {
  const { entry } = (state.onScreen ?? state.pending)!;
  if (!entry) return void setGeneration({ state });
  // New deps may be loading behind what is on screen.
  const entries = new Set([entry, state.pending?.entry ?? entry]);
  for (const each of entries) invalidateEntry(each, 'invalidate');
  const reloaded = reloadWatched(entry.store, entries);
  return entry.isSync ? undefined : reloaded;
}

function createPrivateReader(call: PrivateCall, entry: Entry | undefined, value?: unknown): Reader {
  const { generation, setGeneration } = call;
  // A plain result keeps nothing that the render made. If it did, V8 would take those objects for
  // long-lived, and put every later render's in the old generation.
  const source = entry ? call.source : { fn: noop, args: undefined, options: call.source.options };
  const reader = createReader(call.mode.view, source, entry);
  reader.run = { value, deps: call.deps?.slice(), generation };
  reader.invalidate = generation.state.invalidate ??= invalidateOwn.bind(
    null,
    generation.state,
    setGeneration,
  );
  return reader;
}

/** Returns a reader for a call that the component has no run for: a parked one's, or a new run's. */
function beginRun(call: PrivateCall): Reader {
  const { store, source, generation } = call;
  const { onScreen } = generation.state;
  let owner: unknown = onScreen && generation;
  const getOwner = (): unknown => (owner ??= callSiteOf(call.mode.hook));

  // One function object with equal deps gives the same value, wherever it is called from.
  const parked =
    store &&
    findParked(
      store,
      source,
      (other) =>
        (!onScreen && typeof other.owner === 'string' && other.fn === source.fn) ||
        other.owner === getOwner(),
    );
  let begun: BegunAttempt | undefined;
  if (!parked && !(call.hasOptions && store)) {
    begun = {};
    begun.result = callSource(store, source, begun);
    if (!isThenable(begun.result)) return createPrivateReader(call, undefined, begun.result);
    if (!store) begun.result.then(undefined, noop);
  }

  const entry = parked ?? createPrivateEntry(required(store));
  // An invalidated function that now returns a promise is reloading, so its old value stays on screen.
  if (begun && onScreen && !onScreen.entry && hasDeps(onScreen.run, call.deps)) {
    writeValue(entry, onScreen.run!.value, 'read', entry.store.now(), 'invalidate');
  }
  const reader = createPrivateReader(call, entry);
  prepareRead(reader, entry, source, true, begun);
  if (!parked && entry.load && entry.shown === NOTHING) park(entry, source, getOwner());
  return reader;
}

/** Gives a plain result an entry, for options that a later render has brought. */
function moveIntoStore({ run }: Reader, call: PrivateCall): Reader {
  const entry = createPrivateEntry(call.store!);
  entry.isSync = true;
  writeValue(entry, run!.value, 'read', entry.store.now());
  return createPrivateReader(call, entry);
}

/** Returns the reader of a private call: the one it had, the one it parked, or a new run's. */
export function readPrivate(call: PrivateCall): Reader {
  const { onScreen, pending } = call.generation.state;
  const known = isRunCurrent(onScreen, call)
    ? onScreen
    : !(pending?.entry && parkedCallOf(pending.entry)) && isRunCurrent(pending, call) && pending;
  if (!known) return beginRun(call);

  const reader = !known.entry && call.hasOptions && call.store ? moveIntoStore(known, call) : known;
  const entry = reattach(reader);
  if (entry) prepareRead(reader, entry, call.source, true);
  // On a server with no store, a plain result goes through the latest `select`.
  else reader.source = call.source;
  return reader;
}

/**
 * Makes a parked call the property of the first component to commit with it. Another gets a copy if
 * it has the same function, and otherwise runs its own: it may close over different props. So does
 * the first, where the engine gave no call site to tell it from another component.
 */
export function claim(reader: Reader, state: HookState, setGeneration: SetGeneration): void {
  const { entry, source } = reader;
  const call = entry && parkedCallOf(entry);
  if (!call) return;
  const { isClaimed, owner } = call;
  unpark(entry);
  const isFirstFromItsSite = !isClaimed && owner !== '';
  if (isFirstFromItsSite) call.fn = source.fn;
  else if (call.fn !== source.fn) setGeneration({ state });
  else if (isClaimed) moveReader(reader, createPrivateEntry(entry.store));
}
