import { keyId, type Filter } from '../core';
import { describeValue } from '../storage/describe';
import { relayClear } from '../storage/relayed-clear';
import { explain } from '../storage/reporter';
import { hasCrossedCommand, rememberCommand } from './history';
import {
  filterOf,
  readMessage,
  type CommandChange,
  type Stamp,
  type UnreadableChange,
  type ValueChange,
} from './message';
import { findEntry, isShared } from './sharing';
import type { Links, Tab } from './state';

/** Whether a value loses to one of the same millisecond. Every tab must decide this alike. */
function losesTie(tab: Tab, { key, updatedAt }: ValueChange, stamp: Stamp): boolean {
  const origin = tab.origins.get(keyId(key));
  if (!origin || findEntry(tab, key)?.updatedAt !== updatedAt) return false;
  return (stamp.sentAt - origin.sentAt || stamp.from - origin.from) < 0;
}

function applyValue(tab: Tab, change: ValueChange, stamp: Stamp): void {
  const info = describeValue(change, () => change.value);
  if (!isShared(tab, info) || hasCrossedCommand(tab, info, stamp)) return;
  if (losesTie(tab, change, stamp)) return;
  tab.attachment.restore([change], { endsLoads: change.isWrite });
  const isTaken = findEntry(tab, change.key)?.updatedAt === change.updatedAt;
  if (isTaken) tab.origins.set(keyId(change.key), stamp);
}

/** Gives a command that came from elsewhere, so that none of the store's `links` passes it on. */
export function applyCommand(tab: Tab, command: CommandChange, links: Links): void {
  const filter = filterOf(command);
  // A message is handled outside any listener, so its command is the first that the store announces.
  // Those that listeners give in answer come after it, and do travel.
  for (const link of links.values()) link.tab.expectsEcho = true;
  if (command.type === 'clear') relayClear(tab.cache);
  else void tab.cache[command.type](filter as Filter);
}

function reportUnreadable({ reporter }: Tab, { error, key }: UnreadableChange): void {
  const subject = key ? `The value of ${keyId(key)}` : 'A change';
  reporter.once(subject, explain(`${subject} from another tab cannot be read.`, error), key);
}

/** Applies another tab's message. */
export function receive(tab: Tab, data: unknown, links: Links): void {
  const message = readMessage(data, tab.shared.length ? tab.getVersion() : undefined);
  if (!message) return;
  const { stamp, changes } = message;
  tab.heardUntil = Math.max(tab.heardUntil, stamp.sentAt);
  for (const change of changes) {
    // A listener may have stopped the sync in answer to the change before.
    if (links.get(tab.name)?.tab !== tab) return;
    if (change.type === 'value') {
      applyValue(tab, change, stamp);
    } else if (change.type === 'unreadable') {
      reportUnreadable(tab, change);
    } else {
      rememberCommand(tab, change, stamp);
      applyCommand(tab, change, links);
    }
  }
}
