import { useMemo, useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { noop } from '../../data/deferred';
import { DEFAULT_OPTIONS } from '../../store/options/options';
import { parseTarget, type Target } from '../../store/sources';
import { NOTHING, type Source, type Store } from '../../store/state';
import { toThrow } from '../../suspense/reading';
import { required, useStoreInScope } from '../context';
import { useCommitEffect } from '../use-commit-effect';
import { createGeneration, type HookState, type SetGeneration } from './hook-state';
import { claim, keptResult, readPrivate } from './private-read';
import { createReader, reattach, type Mode, type Reader } from './reader';
import { entryFor, prepareShared, readsOrMovesTo } from './shared-read';

/** The source of a skipped read. */
const SKIPPED: Source = { fn: noop, args: undefined, options: DEFAULT_OPTIONS };

function readShared(
  mode: Mode,
  store: Store,
  { onScreen, pending }: HookState,
  target: Target,
): Reader {
  const entry = entryFor(store, target.key!, onScreen);
  const reader = readsOrMovesTo(onScreen, entry)
    ? onScreen
    : readsOrMovesTo(pending, entry)
      ? pending
      : createReader(mode.view, target, entry);
  prepareShared(reader, entry, target, mode.neverSuspends);
  return reader;
}

function readNothing(mode: Mode, { onScreen }: HookState): Reader {
  return onScreen?.source === SKIPPED ? onScreen : createReader(mode.view, SKIPPED, undefined);
}

function commit(reader: Reader, state: HookState, setGeneration: SetGeneration): void {
  if (reader.run) reader.run.isChanged = false;
  if (state.onScreen !== reader) {
    state.onScreen = reader;
    state.pending = undefined;
    claim(reader, state, setGeneration);
  } else if (reader.isSubscribed === false) {
    // A hidden tree is being shown, and must not paint what was removed meanwhile.
    reattach(reader);
    reader.onChange?.();
  }
}

/** React computes a memo again after Fast Refresh, and so an edited private function runs again. */
function useFastRefresh(state: HookState): void {
  useMemo(() => {
    if (state.onScreen?.run) state.onScreen.run.generation = undefined;
  }, [state]);
}

/** Reads in any form of the arguments, and suspends or throws if the mode has nothing to show. */
export function useReader(mode: Mode, first: unknown, second: unknown, options: unknown): Reader {
  const [generation, setGeneration] = useState(createGeneration);
  const { state } = generation;
  const { onScreen } = state;
  // The condition never changes at run time, and production has no Fast Refresh.
  // eslint-disable-next-line react-hooks/rules-of-hooks
  if (process.env.NODE_ENV !== 'production') useFastRefresh(state);

  let reader = options === undefined && keptResult(generation, first, second);
  const store = useStoreInScope(!reader);
  if (!reader) {
    const source = parseTarget(store?.defaults ?? DEFAULT_OPTIONS, first, second, options);
    const deps = second as unknown[] | undefined;
    if (!source) reader = readNothing(mode, state);
    else if (source.key !== undefined) reader = readShared(mode, required(store), state, source);
    else
      reader = readPrivate({
        mode,
        store,
        generation,
        setGeneration,
        source,
        deps,
        hasOptions: !!options,
      });
  }

  if (reader !== onScreen && reader !== state.pending) {
    if (onScreen) mode.inherit?.(reader, onScreen);
    state.pending = reader;
  }

  // Only a first render can be a server's or a hydrating one.
  const getServed = onScreen ? undefined : mode.view.bind(null, reader, true);
  reader.lastView = useSyncExternalStore(reader.subscribe, reader.getSnapshot, getServed);
  // A new array makes the effect run. The reader keeps it, so that a re-render allocates nothing.
  if (!reader.commitDeps || reader.run?.isChanged)
    reader.commitDeps = [commit.bind(null, reader, state, setGeneration)];
  useCommitEffect(reader.commitDeps[0], reader.commitDeps);
  if (reader.lastView === NOTHING) throw toThrow(reader.entry!, reader.source, mode.hook);
  return reader;
}
