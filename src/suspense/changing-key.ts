// Promise 5: a key that changes on each attempt ends in an error that names the part.
//
// Such a key suspends for ever: each load lands, React tries again, and the new render wants another
// key. A list or a typist also asks for many keys, but comes back to read them.

import { textOf } from '../data/keys';
import type { Entry, Source } from '../store/state';
import { startTimer } from '../store/timers';
import { callSiteOf, type Hook } from './call-site';
import { textOfDeps } from './deps';
import { countInputs } from './inputs';
import { createRemembered, isRemembered, noteThrow } from './remembering';
import { rendersOf, type Reservation, type UnreadKeys } from './state';
import { deferWakes, wake } from './waking';

/** How many attempts in a row may leave their keys unread. */
export const MAX_ATTEMPTS = 20;

/** Long enough for a key made from the clock to change, and shorter than a frame. */
const EARLY_RETRY = 4;

/** Longer than the gap between the rows of a list that React renders in time slices. */
const PAUSE = 100;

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

/** Notes that a render has read an entry. If one had suspended on it, its key holds still. */
export function noteRead(entry: Entry, reservation: Reservation): void {
  const { unreadKeys, suspendedAt } = reservation;
  if (!unreadKeys || suspendedAt === rendersOf(entry.store).wakeCount) return;
  unreadKeys.count = 0;
  reservation.unreadKeys = undefined;
}

/** Returns the run of unread keys that a call of a hook is in, which may have yet to begin. */
function unreadKeysOf({ store, key }: Entry, { fn, args }: Source, hook: Hook): UnreadKeys {
  const all = rendersOf(store).unreadKeys;
  // `cached` functions that share a wrapper differ by name.
  const name = callSiteOf(hook) + fn + (key && args ? textOf(key[0]) : '');
  const known = all.get(name);
  if (known?.verdict ? isRemembered(store, known.verdict) : known?.inputsSeen === countInputs())
    return known!;
  const created = { count: 0, latest: [], wakesSeen: -1, inputsSeen: countInputs() };
  all.set(name, created);
  return created;
}

/** Notes that a render is about to suspend, and throws if its call keeps doing so on new keys. */
export function noteSuspension(entry: Entry, source: Source, hook: Hook): void {
  const { store } = entry;
  const { reservations, wakeCount, wakeCountAtSweep, unreadKeys: all } = rendersOf(store);
  const reservation = reservations.get(entry);
  if (!reservation || reservation.suspendedAt !== undefined) return;
  reservation.suspendedAt = wakeCount;
  // The first pass over a page follows no wake, and is spared the cost of its call sites.
  if (wakeCount === wakeCountAtSweep && !all.size) return;

  const unread = unreadKeysOf(entry, source, hook);
  const parts = entry.key ?? source.args!;
  // However many keys one attempt asks for, it counts once.
  const isNewAttempt = unread.wakesSeen !== wakeCount;
  if (unread.verdict || (isNewAttempt && unread.count >= MAX_ATTEMPTS)) {
    unread.verdict ??= {
      ...createRemembered(),
      error: describeChange(entry, unread.latest, parts),
    };
    noteThrow(store, unread.verdict);
    throw unread.verdict.error;
  }
  reservation.unreadKeys = unread;
  if (!isNewAttempt) return;
  unread.wakesSeen = wakeCount;
  unread.latest = parts;

  // Scrolling and dragging leave keys unread too. An early retry finds those still the same.
  if (++unread.count > MAX_ATTEMPTS / 2) startTimer(store, 'retry', EARLY_RETRY, () => wake(entry));
  // So does a long list, until React has got to its end. It keeps reading while wakes are paused.
  if (unread.count > MAX_ATTEMPTS * 0.75) deferWakes(store, PAUSE);
}
