import { parseKeyedTarget } from '../../cache/fetching';
import { isSameList } from '../../data/plain';
import { markMatching, reloadWatched } from '../../store/invalidation';
import { NOTHING, type Entry, type Store } from '../../store/state';
import type { Hook } from '../../suspense/call-site';
import { toThrow, waitsForLoad } from '../../suspense/reading';
import { reserve } from '../../suspense/reservations';
import { createReader, type Mode, type Reader } from './reader';
import { entryFor, prepareShared, readsOrMovesTo } from './shared-read';
import { visibleValue } from './value-view';

/** What sets one hook that reads a list apart from the other. `inherit` goes by position. */
export interface GroupMode extends Mode {
  /** What a skipped read shows. */
  skipped?: unknown;
}

/** The readers of one list, as one external store. A skipped read has no reader. */
export interface Group {
  readers: Array<Reader | undefined>;
  subscribe: (onChange: () => void) => () => void;
  getSnapshot: () => unknown[];
  getServerSnapshot: () => unknown[];
  invalidate: () => Promise<void>;
}

/** The group on screen, and that of a later render which React may yet commit or discard. */
export interface GroupState {
  onScreen?: Group;
  pending?: Group;
}

function createGroup(mode: GroupMode, store: Store, readers: Group['readers']): Group {
  const present = readers.filter((reader) => !!reader);
  let values: unknown[] = [];
  const view = (isHydrating: boolean): unknown[] => {
    const next = readers.map((reader) => (reader ? mode.view(reader, isHydrating) : mode.skipped));
    return isSameList(values, next) ? values : (values = next);
  };

  return {
    readers,
    getSnapshot: () => view(false),
    getServerSnapshot: () => view(true),
    subscribe(onChange) {
      // Each reader checks for a missed change as it subscribes; one check of the whole list will do.
      let isReady = false;
      const stops = present.map((reader) =>
        reader.subscribe(() => {
          if (isReady) onChange();
        }),
      );
      isReady = true;
      onChange();
      return () => stops.forEach((stop) => stop());
    },
    invalidate() {
      const marked = present.flatMap(({ entry }) =>
        markMatching(store, { key: entry!.key, exact: true }, 'invalidate'),
      );
      return reloadWatched(store, new Set(marked));
    },
  };
}

function indexByEntry(group: Group | undefined): Map<Entry | undefined, Reader | undefined> {
  return new Map(group?.readers.map((reader) => [reader?.entry, reader]));
}

/** Prepares every read of a list, keeping the readers, and the group, that the list had before. */
export function readGroup(mode: GroupMode, store: Store, state: GroupState, items: unknown): Group {
  if (!Array.isArray(items) || !items.every(Array.isArray)) {
    throw new TypeError(
      'useCacheAll and useCacheAllState take a list of reads' +
        (process.env.NODE_ENV !== 'production' ? ', as in [[getUser, [id]], [key, load]]' : ''),
    );
  }
  const { onScreen, pending } = state;
  const taken = new Set<Reader | undefined>();
  let moved: ReturnType<typeof indexByEntry> | undefined;

  const readers = items.map((item, index) => {
    const target = parseKeyedTarget(store, item);
    if (!target) return;
    const entry = entryFor(store, target.key!, onScreen?.readers[index]);
    const isFree = (reader: Reader | undefined): boolean =>
      !taken.has(reader) && readsOrMovesTo(reader, entry);
    const reader =
      [onScreen?.readers[index], pending?.readers[index]].find(isFree) ??
      [(moved ??= indexByEntry(onScreen)).get(entry)].find(isFree) ??
      createReader(mode.view, target, entry);
    taken.add(reader);
    prepareShared(reader, entry, target, mode.neverSuspends);
    const replaced = onScreen?.readers[index];
    if (replaced && reader.isSubscribed === undefined) mode.inherit?.(reader, replaced);
    return reader;
  });

  if (onScreen && isSameList(onScreen.readers, readers)) return onScreen;
  // A new group subscribes all its readers afresh, which for those that stay is no mount.
  for (const reader of readers) if (reader?.isSubscribed) reserve(reader.entry!);
  if (pending && isSameList(pending.readers, readers)) return pending;
  return (state.pending = createGroup(mode, store, readers));
}

/** Returns the first error in a list, or else a promise that ends when all have loaded or one fails. */
export function toThrowForGroup({ readers }: Group, values: unknown[], hook: Hook): unknown {
  const waiting = readers.filter((_, index) => values[index] === NOTHING) as Reader[];
  const failed = waiting.find(({ entry }) => !waitsForLoad(entry!));
  const toThrowFor = ({ entry, source }: Reader): unknown => toThrow(entry!, source, hook);
  if (failed) return toThrowFor(failed);

  const loads = waiting.map(toThrowFor) as Array<Promise<void>>;
  return new Promise<unknown>((resolve) => {
    void Promise.all(loads).then(resolve);
    loads.forEach((load, index) => {
      // It failed, or was cancelled, or its reservation needs renewing: each calls for a render now.
      void load.then(() => visibleValue(waiting[index]!, false) === NOTHING && resolve(undefined));
    });
  });
}
