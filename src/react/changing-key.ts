import { textOf } from '../data/keys';
import type { Entry, Source, Streak } from '../store/state';
import { startTimer } from '../store/timers';
import { deferWakes, wake } from '../store/waking';
import { textOfDeps } from './deps';
import { countInputs, remember } from './thrown';

// A key that differs on each attempt suspends for ever: each load lands, React tries again, and the
// new render wants another key. A list or a typist also asks for many keys, but comes back to them.

/** How many loads in a row may go unread. */
export const MAX_ATTEMPTS = 20;

/** Long enough for the clock to move, and shorter than a frame. */
const PROBE_DELAY = 4;

// A list that React renders in slices also asks for new keys while loads land unread. So at the limit
// wakes pause: a list goes on asking, and a changing key has nothing to make it render.

const PAUSE = 300;
const SILENCE = 200;

/** Makes the error that names the first part in which two keys, or lists of deps, differ. */
export function describeChange(
  entry: Entry,
  before: readonly unknown[],
  now: readonly unknown[],
): Error {
  const textAt = (parts: readonly unknown[], index: number): string =>
    textOfDeps([parts[index]]).slice(1, -1);
  const index = now.findIndex((_, at) => textAt(now, at) !== textAt(before, at));
  return new Error(
    `${entry.key ? 'key' : 'deps'}[${index}] changes on every render: ` +
      `${textAt(before, index)}, then ${textAt(now, index)}` +
      (process.env.NODE_ENV !== 'production'
        ? '. React keeps no state of a component that suspends before it mounts, so make this ' +
          'value above the Suspense boundary and pass it down.'
        : ''),
  );
}

/** Tells one reading function from another. `cached` functions that share a wrapper differ by name. */
function nameOf({ key }: Entry, { fn, args }: Source): string {
  return String(fn) + (key && args ? textOf(key[0]) : '');
}

/** Notes that a render came back to an entry after suspending on it, so its key holds still. */
export function noteReturn(entry: Entry, source: Source): void {
  if (entry.suspendedAt === undefined || entry.suspendedAt >= entry.store.wakes) return;
  entry.suspendedAt = Infinity;
  entry.store.streaks.delete(nameOf(entry, source));
}

/** Whether one more attempt shows that the key is at fault. A parent that keeps rendering only delays that. */
function isProven({ length, askingUntil }: Streak, now: number): boolean {
  return length >= (now < askingUntil ? 2 * MAX_ATTEMPTS : MAX_ATTEMPTS);
}

/** Notes that a render is about to suspend, and throws if its function keeps doing so on new keys. */
export function noteSuspension(entry: Entry, source: Source): void {
  if (entry.suspendedAt !== undefined) return;
  const { store } = entry;
  const name = nameOf(entry, source);
  const parts = entry.key ?? source.args!;
  const last = store.streaks.get(name);
  const streak = last?.inputsSeen === countInputs() ? last : undefined;
  const now = store.now();

  if (streak && streak.wakesSeen !== store.wakes && isProven(streak, now)) {
    streak.timesThrown++;
    remember(store, streak);
    throw (streak.error ??= describeChange(entry, streak.parts, parts));
  }

  entry.suspendedAt = store.wakes;
  if (streak && store.timers.has('wake')) streak.askingUntil = now + SILENCE;
  // However many keys one attempt asks for, it counts once.
  if (streak?.wakesSeen === store.wakes) return;
  const length = (streak?.length ?? 0) + 1;
  store.streaks.set(name, {
    length,
    parts,
    wakesSeen: store.wakes,
    askingUntil: 0,
    inputsSeen: countInputs(),
    keptUntil: 0,
    timesThrown: 0,
  });
  // Scrolling and dragging leave keys unread too. An early retry finds those still the same.
  if (length > MAX_ATTEMPTS / 2) startTimer(store, 'probe', PROBE_DELAY, () => wake(entry));
  if (length >= MAX_ATTEMPTS) deferWakes(store, PAUSE);
}
