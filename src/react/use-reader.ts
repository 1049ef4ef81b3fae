import { useState } from 'react';
import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { noop } from '../data/deferred';
import { DEFAULT_OPTIONS } from '../store/options';
import { parseTarget, type Target } from '../store/sources';
import { NOTHING, type Source } from '../store/state';
import type { Store } from '../store/store-state';
import { required, useStoreInScope } from './context';
import { createTicket, type Instance, type SetTicket } from './instance';
import { claim, keptResult, readPrivate } from './private-read';
import { createReader, reattach, type Mode, type Reader } from './reader';
import { prepare, toThrow } from './rendering';
import { adopts, entryFor } from './shared-read';
import { useCommitEffect } from './use-commit-effect';

/** The source of a skipped read. */
export const SKIPPED: Source = { fn: noop, args: undefined, options: DEFAULT_OPTIONS };

function readShared(
  mode: Mode,
  store: Store,
  { committed, attempted }: Instance,
  target: Target,
): Reader {
  const entry = entryFor(store, target.key!, committed);
  const reader = adopts(committed, entry)
    ? committed
    : adopts(attempted, entry)
      ? attempted
      : createReader(mode.view, target, entry);
  prepare(reader, entry, target, !(mode.neverSuspends && store.isForRequest));
  return reader;
}

function readNothing(mode: Mode, { committed }: Instance): Reader {
  return committed?.source === SKIPPED ? committed : createReader(mode.view, SKIPPED, undefined);
}

function commit(reader: Reader, instance: Instance, setTicket: SetTicket): void {
  if (reader.run) reader.run.isChanged = false;
  if (instance.committed !== reader) {
    instance.committed = reader;
    instance.attempted = undefined;
    claim(reader, instance, setTicket);
  } else if (reader.isSubscribed === false) {
    // A hidden tree is being shown, and must not paint what was removed meanwhile.
    reattach(reader);
    reader.onChange?.();
  }
}

/** Reads in any form of the arguments, and suspends or throws if the mode has nothing to show. */
export function useReader(mode: Mode, first: unknown, second: unknown, options: unknown): Reader {
  const [ticket, setTicket] = useState(createTicket);
  const { instance } = ticket;
  const { committed } = instance;

  let reader = options === undefined && keptResult(ticket, first, second);
  const store = useStoreInScope(!reader);
  if (!reader) {
    const source = parseTarget(store?.defaults ?? DEFAULT_OPTIONS, first, second, options);
    const deps = second as unknown[] | undefined;
    if (!source) reader = readNothing(mode, instance);
    else if (source.key !== undefined) reader = readShared(mode, required(store), instance, source);
    else
      reader = readPrivate({ mode, store, ticket, setTicket, source, deps, hasOptions: !!options });
  }

  if (reader !== committed && reader !== instance.attempted) {
    if (committed) mode.inherit?.(reader, committed);
    instance.attempted = reader;
  }

  // Only a first render can be a server's or a hydrating one.
  const getServed = committed ? undefined : mode.view.bind(null, reader, true);
  reader.lastView = useSyncExternalStore(reader.subscribe, reader.getSnapshot, getServed);
  // The effect is its own one dep, and is kept: React would otherwise retain a new pair at each render.
  if (!reader.commitDeps || reader.run?.isChanged)
    reader.commitDeps = [commit.bind(null, reader, instance, setTicket)];
  useCommitEffect(reader.commitDeps[0], reader.commitDeps);
  if (reader.lastView === NOTHING) throw toThrow(reader);
  return reader;
}
