import { useEffect, useMemo, useState } from 'react';
import type { CacheStats, EntryInfo } from '../../index';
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
    const poll = setInterval(() => document.hidden || schedule(), POLL_INTERVAL);
    return () => {
      unsubscribe();
      clearInterval(poll);
      clearTimeout(batch);
    };
  }, [recorder]);

  return useMemo(() => {
    const { cache } = recorder;
    const events = recorder.read();
    return { tick, now: Date.now(), entries: cache.entries(), stats: cache.stats(), events };
  }, [recorder, tick]);
}
