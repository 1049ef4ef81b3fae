import { useEffect, useMemo, useState } from 'react';
import {
  pendingMutations,
  type CacheStats,
  type EntryInfo,
  type PendingMutation,
} from '../../index';
import type { RecordedEvent, Recorder } from './recorder';

/** Events within this many milliseconds share one render. */
const BATCH_DELAY = 100;
/** A render of a large store costs more, so it waits a millisecond longer for each this many entries. */
const ENTRIES_PER_MILLISECOND = 50;
/** Ages, reader counts, optimistic changes and cancellations change with no event. */
const POLL_INTERVAL = 500;

/** A store at one moment. */
export interface Observation {
  readonly now: number;
  readonly entries: readonly EntryInfo[];
  readonly stats: CacheStats;
  /** Newest first. */
  readonly events: readonly RecordedEvent[];
  /** Oldest first. */
  readonly mutations: readonly PendingMutation[];
}

/** Follows a store through the methods that do not count as a use of its entries. */
export function useObservation(recorder: Recorder): Observation {
  const [tick, setTick] = useState(0);

  useEffect(() => {
    let batch: ReturnType<typeof setTimeout> | undefined;
    function schedule(): void {
      batch ??= setTimeout(
        () => {
          batch = undefined;
          setTick((count) => count + 1);
        },
        BATCH_DELAY + recorder.cache.stats().entries / ENTRIES_PER_MILLISECOND,
      );
    }
    const unsubscribe = recorder.cache.subscribe(schedule);
    const unsubscribeMutations = pendingMutations(recorder.cache).subscribe(schedule);
    const poll = setInterval(() => document.hidden || schedule(), POLL_INTERVAL);
    return () => {
      unsubscribe();
      unsubscribeMutations();
      clearInterval(poll);
      clearTimeout(batch);
    };
  }, [recorder]);

  return useMemo(() => {
    const { cache } = recorder;
    return {
      tick,
      now: Date.now(),
      entries: cache.entries(),
      stats: cache.stats(),
      events: recorder.read(),
      mutations: pendingMutations(cache).list(),
    };
  }, [recorder, tick]);
}
