import type { Cache, CacheEvent, KeyParts } from '../../index';

const MAX_EVENTS = 20_000;

/** An event, with its place in time. */
export interface RecordedEvent extends CacheEvent {
  /** Rises by one with each event. */
  readonly id: number;
  readonly time: number;
  /** On `success` and `error`: milliseconds since the attempt began, if that was recorded. */
  readonly duration: number | undefined;
}

/** Keeps the latest events of a store, whether or not the panel is open. */
export interface Recorder {
  readonly cache: Cache;
  /** Starts recording, unless it has started already. */
  start(): void;
  stop(): void;
  /** Returns the events kept, newest first. */
  read(): RecordedEvent[];
}

/** Makes a recorder. It does as little as it can for each event, since the app pays for that. */
export function createRecorder(cache: Cache): Recorder {
  if (typeof cache?.subscribe !== 'function') {
    throw new TypeError(
      'The "cache" prop of CacheDevtools must be the exported cache, or one made by createCache()',
    );
  }
  const events: RecordedEvent[] = [];
  const loadTimes = new WeakMap<KeyParts, number>();
  let id = 0;
  let unsubscribe: (() => void) | undefined;

  function record(event: CacheEvent): void {
    const { type, key } = event;
    const time = Date.now();
    if (key && type === 'load') loadTimes.set(key, time);
    const began = key && (type === 'success' || type === 'error') ? loadTimes.get(key) : undefined;
    const duration = began === undefined ? began : time - began;
    // Trimmed in bulk, so that an event costs the same however many are kept.
    if (events.push({ id: ++id, time, duration, ...event }) >= 2 * MAX_EVENTS) {
      events.splice(0, MAX_EVENTS);
    }
  }

  return {
    cache,
    start() {
      unsubscribe ??= cache.subscribe(record);
    },
    stop() {
      unsubscribe?.();
      unsubscribe = undefined;
    },
    read: () => events.slice(-MAX_EVENTS).reverse(),
  };
}
