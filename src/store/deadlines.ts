import type { Entry, Store } from './state';
import { startTimer, stopTimer } from './timers';

/** Puts an entry into the heap at a vacant slot, then moves it up or down to where it belongs. */
function sift(heap: Entry[], entry: Entry, slot: number): void {
  for (;;) {
    let next = (slot - 1) >> 1;
    if (!slot || heap[next]!.dueAt! <= entry.dueAt!) {
      next = 2 * slot + 1;
      if (next + 1 < heap.length && heap[next + 1]!.dueAt! < heap[next]!.dueAt!) next++;
      if (next >= heap.length || heap[next]!.dueAt! >= entry.dueAt!) break;
    }
    (heap[slot] = heap[next]!).heapIndex = slot;
    slot = next;
  }
  (heap[slot] = entry).heapIndex = slot;
}

/** Takes an entry off the heap. */
export function cancelDeadline(entry: Entry): void {
  const { store, heapIndex: slot } = entry;
  if (slot < 0) return;
  const last = store.deadlines.pop()!;
  if (last !== entry) sift(store.deadlines, last, slot);
  entry.heapIndex = -1;
  entry.dueAt = undefined;
  if (!store.deadlines.length) stopTimer(store, 'deadline');
}

/** Hands each entry whose time has come to `onDue`, once however late, and sets the next timer. */
export function runDeadlines(store: Store): void {
  const now = store.now();
  const due: Entry[] = [];
  for (let first; (first = store.deadlines[0]) && first.dueAt! <= now;) {
    due.push(first);
    cancelDeadline(first);
  }
  due.forEach(store.onDue);
  restartDeadlineTimer(store);
}

/** Sets the store's one deadline timer for the earliest deadline. */
export function restartDeadlineTimer(store: Store): void {
  const first = store.deadlines[0];
  stopTimer(store, 'deadline');
  if (!first) return;
  // Node would otherwise exit in the middle of an awaited `fetch` that is about to retry.
  const keepsProcess = [...store.inFlight].some((entry) => entry.load!.retryAt);
  startTimer(
    store,
    'deadline',
    first.dueAt! - store.now(),
    () => runDeadlines(store),
    keepsProcess,
  );
}

/**
 * Has `onDue` called no later than `dueAt`. A deadline is never moved back: `onDue` checks the time
 * and asks again, so mounting and unmounting seldom touch the heap.
 */
export function setDeadline(entry: Entry, dueAt: number): void {
  const { store, heapIndex: slot } = entry;
  if (dueAt >= (entry.dueAt ?? Infinity)) return;
  entry.dueAt = dueAt;
  sift(store.deadlines, entry, slot < 0 ? store.deadlines.length : slot);
  if (!entry.heapIndex) restartDeadlineTimer(store);
}
