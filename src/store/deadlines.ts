import type { Entry } from './state';
import type { Store } from './store-state';
import { startTimer, stopTimer } from './timers';

/** Puts an entry into the heap at a vacant slot, then moves it up or down to where it belongs. */
function sift(heap: Entry[], entry: Entry, slot: number): void {
  for (;;) {
    let next = (slot - 1) >> 1;
    if (!slot || heap[next]!.dueAt <= entry.dueAt) {
      next = 2 * slot + 1;
      if (next + 1 < heap.length && heap[next + 1]!.dueAt < heap[next]!.dueAt) next++;
      if (next >= heap.length || heap[next]!.dueAt >= entry.dueAt) break;
    }
    (heap[slot] = heap[next]!).slot = slot;
    slot = next;
  }
  (heap[slot] = entry).slot = slot;
}

/** Takes an entry off the heap. */
export function cancelDeadline(entry: Entry): void {
  const { store, slot } = entry;
  if (slot < 0) return;
  const last = store.deadlines.pop()!;
  if (last !== entry) sift(store.deadlines, last, slot);
  entry.slot = -1;
  if (!store.deadlines.length) stopTimer(store, 'deadline');
}

/** Hands each entry whose time has come to `onDue`, once however late, and sets the next timer. */
export function runDeadlines(store: Store): void {
  const now = store.now();
  const due: Entry[] = [];
  for (let first; (first = store.deadlines[0]) && first.dueAt <= now;) {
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
  if (first) startTimer(store, 'deadline', first.dueAt - store.now(), () => runDeadlines(store));
}

/**
 * Has `onDue` called no later than `dueAt`. A deadline is never moved back: `onDue` checks the time
 * and asks again, so mounting and unmounting seldom touch the heap.
 */
export function setDeadline(entry: Entry, dueAt: number): void {
  const { store, slot } = entry;
  if (dueAt >= (slot < 0 ? Infinity : entry.dueAt)) return;
  entry.dueAt = dueAt;
  sift(store.deadlines, entry, slot < 0 ? store.deadlines.length : slot);
  if (!entry.slot) restartDeadlineTimer(store);
}
