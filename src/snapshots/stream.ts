import { storeOf, type Cache } from '../cache/cache';
import { soon } from '../data/deferred';
import { flush, report } from '../store/events';
import type { Store } from '../store/state';
import type { KeyParts } from '../store/types';
import {
  closeDelivery,
  dropExpected,
  dropValue,
  expectValue,
  openDelivery,
  receiveValue,
  type Delivery,
} from './delivery';
import type { SnapshotEntry } from './format';
import { openPageJournal, startStreamedPage } from './journal';
import { decode } from './text';

/** The global array to which the scripts of a stream add their messages. */
export const STREAM_QUEUE = '__reactKeyedCache';

/** Chromium tells a page nothing when its connection drops, so this much silence stands for that. */
const MAX_SILENCE = 20_000;

/** What one script of a stream says. */
export interface StreamMessage {
  entries: SnapshotEntry[];
  /** Loads in flight on the server, whose values will follow. */
  expected: Array<{ key: KeyParts; wasLoading: boolean }>;
  /** Keys that were expected and will not come. */
  dropped: KeyParts[];
}

/** The text of a message, and `performance.now()` when its script ran. */
type Queued = [text: string, arrivedAt: number];

type Queue = Queued[] & { taker?: Store; wasReported?: boolean };

type Page = { [STREAM_QUEUE]?: Queue };

/** Says once, in development, that the page has streamed values which no store has taken. */
export function warnOfUntakenStream(): void {
  if (process.env.NODE_ENV === 'production') return;
  const queue = (globalThis as Page)[STREAM_QUEUE];
  if (!queue?.length || queue.wasReported) return;
  queue.wasReported = true;
  console.error(
    'The server streamed values that no store has taken, so the browser loads them again. ' +
      'Call hydrateStream(cache) before hydrateRoot().',
  );
}

function receiveMessage(delivery: Delivery, [text, arrivedAt]: Queued): void {
  try {
    const { entries, expected, dropped } = decode(text, (error, key) => {
      report(delivery.store, error, key);
      dropValue(delivery, key);
    }) as StreamMessage;
    const waited = performance.now() - arrivedAt;
    for (const key of dropped) dropValue(delivery, key);
    for (const entry of entries) receiveValue(delivery, { ...entry, age: entry.age + waited });
    for (const { key, wasLoading } of expected) expectValue(delivery, key, wasLoading);
  } catch (error) {
    report(delivery.store, error);
  }
}

/** Has a store take the page's streamed values, unless it does already. It is safe in a render. */
export function receiveStream(store: Store): void {
  const queue = ((globalThis as Page)[STREAM_QUEUE] ??= []);
  if (queue.taker === store) return;
  queue.taker = store;

  startStreamedPage(store);
  const delivery = openDelivery(store, openPageJournal(store), true);
  let silence: ReturnType<typeof setTimeout> | undefined;
  const receive = (queued: Queued): void => {
    receiveMessage(delivery, queued);
    clearTimeout(silence);
    if (delivery.expected.size) silence = setTimeout(() => dropExpected(delivery), MAX_SILENCE);
  };
  queue.splice(0).forEach(receive);
  queue.push = (queued: Queued): number => {
    receive(queued);
    flush(store);
    return 0;
  };
  soon(() => flush(store));

  // The parser stops when the response ends, whether or not the page was complete.
  const close = (): void => {
    clearTimeout(silence);
    closeDelivery(delivery);
  };
  if (document.readyState !== 'loading') close();
  else document.addEventListener('readystatechange', close, { once: true });
}

/**
 * Has a store in the browser take the values that the server streams with the page, both those that
 * have come and those to come. Call it before `hydrateRoot`.
 *
 * @example
 * hydrateStream(cache);
 * hydrateRoot(document, <App />);
 */
export function hydrateStream(cache: Cache): void {
  if (typeof document === 'undefined') {
    throw new Error(
      'hydrateStream() reads from the page' +
        (process.env.NODE_ENV !== 'production' ? ". Call it in the browser's entry file." : ''),
    );
  }
  receiveStream(storeOf(cache));
}
