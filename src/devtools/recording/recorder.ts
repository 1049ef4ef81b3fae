import type { Cache, CacheEvent, KeyParts } from '../../index';

const MAX_EVENTS = 20_000;
/** The longest pause, in milliseconds, between two events that share a row. */
const REPEAT_GAP = 1000;
/** Stands for the key of every private entry. */
const NO_KEY: KeyParts = [];

/** An event, with its place in time. */
export interface RecordedEvent extends CacheEvent {
  /** Rises by one with each event. */
  readonly id: number;
  readonly time: number;
  /** On `success` and `error`: milliseconds since the attempt began, if that was recorded. */
  readonly duration: number | undefined;
  /** How many like events this one stands for, and when the last came. Both grow as it repeats. */
  count: number;
  lastTime: number;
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

/**
 * Whether a live stream can cause this event on every frame: by writing its own entry, by changing
 * a record in others, or by running a derived entry again, which fetches each of its inputs.
 */
function canFlood({ type, cause }: CacheEvent): boolean {
  if (cause === 'fetch') return type === 'hit' || type === 'miss';
  return cause === 'stream' || cause === 'record' || cause === 'input';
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
  // For each key, by type and cause, the events that a repeat is counted in.
  const repeatable = new WeakMap<KeyParts, Map<string, RecordedEvent>>();
  let id = 0;
  let unsubscribe: (() => void) | undefined;

  function add(event: CacheEvent, time: number): RecordedEvent {
    const { type, key, cause } = event;
    // A live stream may fail hours after its load has ended.
    const endsLoad = type === 'success' || (type === 'error' && cause !== 'stream');
    const began = key && endsLoad ? loadTimes.get(key) : undefined;
    const duration = began === undefined ? began : time - began;
    const added = { id: ++id, time, duration, count: 1, lastTime: time, ...event };
    // Trimmed in bulk, so that an event costs the same however many are kept.
    if (events.push(added) >= 2 * MAX_EVENTS) events.splice(0, MAX_EVENTS);
    return added;
  }

  function addOrCount(event: CacheEvent, key: KeyParts, time: number): void {
    const byKind = repeatable.get(key) ?? new Map<string, RecordedEvent>();
    const kind = `${event.type} ${event.cause}`;
    const first = byKind.get(kind);
    if (first && time - first.lastTime <= REPEAT_GAP && first.id > id - MAX_EVENTS) {
      first.count++;
      first.lastTime = time;
    } else {
      repeatable.set(key, byKind.set(kind, add(event, time)));
    }
  }

  function record(event: CacheEvent): void {
    const { type, key = NO_KEY } = event;
    const time = Date.now();
    if (type === 'load') loadTimes.set(key, time);
    if (canFlood(event)) return addOrCount(event, key, time);
    // What follows, say, an `invalidate()` must be listed after it.
    repeatable.delete(key);
    add(event, time);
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
