import { wake } from '../core/attempts';
import type { Entry, Source, Streak } from '../core/state';
import { startTimer } from '../core/timers';
import { textOfDeps } from './deps';
import { countInputs, isRemembered, remember } from './thrown';

// A key that differs on each attempt suspends for ever: each load lands, React tries again, and the
// new render wants another key. A list or a typist also asks for many keys, but comes back to them.

const MAX_ATTEMPTS = 20;

/** Long enough for the clock to move, and shorter than a frame. */
const PROBE_DELAY = 4;

function describe(entry: Entry, before: readonly unknown[], now: readonly unknown[]): Error {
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

/** Notes that a render came back to an entry after suspending on it, so its key holds still. */
export function noteReturn(entry: Entry, { fn }: Source): void {
  if (entry.suspendedAt === undefined || entry.suspendedAt >= entry.store.wakes) return;
  entry.suspendedAt = Infinity;
  entry.store.streaks.delete(String(fn));
}

/** Notes that a render is about to suspend, and throws if its function keeps doing so on new keys. */
export function noteSuspension(entry: Entry, { fn, args }: Source): void {
  const { store } = entry;
  const name = String(fn);
  const parts = entry.key ?? args!;
  const last = store.streaks.get(name);
  const streak = isRemembered(last) ? last : undefined;

  if (!streak?.error && entry.suspendedAt === undefined) {
    entry.suspendedAt = store.wakes;
    // However many keys one attempt asks for, it counts once.
    if (streak?.wakesSeen === store.wakes) return;
    const length = (streak?.length ?? 0) + 1;
    const next: Streak = {
      length,
      parts,
      wakesSeen: store.wakes,
      keptUntil: 0,
      timesThrown: 0,
      inputsSeen: countInputs(),
    };
    if (streak && length > MAX_ATTEMPTS) next.error = describe(entry, streak.parts, parts);
    // Scrolling and dragging leave keys unread too. An early retry finds those still the same.
    if (length > MAX_ATTEMPTS / 2) startTimer(store, 'probe', PROBE_DELAY, () => wake(entry));
    store.streaks.set(name, next);
  }

  const current = store.streaks.get(name);
  if (!current?.error || !isRemembered(current)) return;
  current.timesThrown++;
  remember(store, current);
  throw current.error;
}
