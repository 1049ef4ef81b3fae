import { use, useEffect } from 'react';
import {
  cached,
  useCache,
  useCacheAll,
  useCachePages,
  useCacheState,
  useLoadingCount,
  useMemoCache,
  useMutation,
} from 'react-keyed-cache';

/** One cycle's own object. The function closes over it, and every value and error points to it. */
export interface Cycle {
  id: number;
  load: () => Promise<Loaded>;
}

/** What a cycle's load resolves to. */
export interface Loaded {
  cycle: Cycle;
}

/** The cycles that a `cached` function, which cannot close over one, may be asked for. */
export const running = new Map<number, Cycle>();

const getItem = cached('item', (id: number) => running.get(id)!.load());
const gates = new WeakMap<Cycle, Promise<Loaded>>();

/** Suspends as a component would for some other reason, after a hook that itself does not. */
function useGate(cycle: Cycle): Loaded {
  if (!gates.has(cycle)) gates.set(cycle, cycle.load());
  return use(gates.get(cycle)!);
}

/** Each way to read, as a hook that returns the cycle's value once it has one. */
export const forms = {
  'the private sync form': function usePrivateSync(cycle) {
    const [value] = useCache(() => ({ cycle }), [cycle.id]);
    useGate(cycle);
    return value;
  },
  'the private async form': function usePrivateAsync(cycle) {
    return useCache(() => cycle.load(), [cycle.id])[0];
  },
  'the private form with options and an object dep': function usePrivateOptions(cycle) {
    return useCache(() => cycle.load(), [cycle.id, cycle.load], { ttl: 60_000 })[0];
  },
  'the keyed form': function useKeyed(cycle) {
    const options = { ttl: 60_000, tags: [`tag ${cycle.id}`], select: (value: Loaded) => value };
    return useCache(['item', { id: cycle.id }, 'detail'], () => cycle.load(), options)[0];
  },
  'the cached form': function useCached(cycle) {
    return useCache(getItem, [cycle.id])[0];
  },
  useCacheState: function useKeyedState(cycle) {
    useLoadingCount(['item', cycle.id]);
    return useCacheState(['item', cycle.id], () => cycle.load(), { keepPrevious: true }).value;
  },
  'useCacheState, private': function usePrivateState(cycle) {
    return useCacheState(() => cycle.load(), [cycle.id]).value;
  },
  useCacheAll: function useAll(cycle) {
    const [[value]] = useCacheAll([
      [['item', cycle.id], () => cycle.load()],
      ['shared', () => 1],
    ]);
    return value;
  },
  useCachePages: function usePages(cycle) {
    const [pages, { loadNext }] = useCachePages(['list', cycle.id], () => cycle.load(), {
      first: 0,
      next: (_, all) => all.length,
    });
    useEffect(() => void loadNext(), [loadNext]);
    return pages[0];
  },
  useMemoCache: function useMemoized(cycle) {
    const [memo] = useMemoCache(1);
    const value = memo(() => ({ cycle }), [cycle.id]);
    useGate(cycle);
    return value;
  },
  useMutation: function useMutating(cycle) {
    const [run] = useMutation(async () => cycle.id, {
      optimistic: (draft) => draft.set(['item', cycle.id], { cycle }),
      queue: `queue ${cycle.id}`,
    });
    useEffect(() => void run(), [run, cycle]);
    return useGate(cycle);
  },
} satisfies Record<string, (cycle: Cycle) => Loaded | undefined>;
