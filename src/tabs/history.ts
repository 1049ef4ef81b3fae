import { createMatcher, type EntryInfo } from '../core';
import { filterOf, type CommandChange, type Stamp } from './message';
import type { Tab } from './state';

const MAX_HISTORY = 100;

/** Remembers a command that was sent or heard. */
export function rememberCommand(tab: Tab, command: CommandChange, stamp: Stamp): void {
  if (!tab.shared.length) return;
  if (tab.history.push({ ...stamp, matches: createMatcher(filterOf(command)) }) <= MAX_HISTORY)
    return;
  const oldest = tab.history.shift()!;
  tab.forgotten.set(oldest.from, { ...oldest, matches: () => true });
}

/**
 * Whether a value was sent before its tab heard a command that matches it. Taking it would undo
 * that command here: it may be the last user's data, arriving just after a logout.
 */
export function hasCrossedCommand(
  { history, forgotten }: Tab,
  info: EntryInfo,
  stamp: Stamp,
): boolean {
  return [...history, ...forgotten.values()].some(
    ({ from, sentAt, matches }) =>
      from !== stamp.from && sentAt > stamp.heardUntil && matches(info),
  );
}
