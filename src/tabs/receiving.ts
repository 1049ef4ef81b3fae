import { keyId, type EntryInfo, type Filter } from '../core';
import { hasCrossedCommand, noteCommand } from './history';
import { filterOf, readMessage, type CommandChange, type Stamp, type ValueChange } from './message';
import { findEntry, isShared } from './sharing';
import type { Tab } from './state';

function describe({ key, value, updatedAt, tags, isInvalidated }: ValueChange): EntryInfo {
  return {
    key,
    status: 'success',
    hasValue: true,
    value,
    error: undefined,
    updatedAt,
    expiresAt: Infinity,
    isInvalidated,
    isLoading: false,
    isOptimistic: false,
    readers: 0,
    tags,
  };
}

/** Whether a value loses to one of the same millisecond. Every tab must decide this alike. */
function losesTie(tab: Tab, { key, updatedAt }: ValueChange, stamp: Stamp): boolean {
  const origin = tab.origins.get(keyId(key));
  if (!origin || findEntry(tab, key)?.updatedAt !== updatedAt) return false;
  return (stamp.sentAt - origin.sentAt || stamp.from - origin.from) < 0;
}

function applyValue(tab: Tab, change: ValueChange, stamp: Stamp): void {
  const info = describe(change);
  if (!isShared(tab, info) || hasCrossedCommand(tab, info, stamp)) return;
  if (losesTie(tab, change, stamp)) return;
  tab.attachment.restore([change], { endsLoads: change.isWrite });
  const isTaken = findEntry(tab, change.key)?.updatedAt === change.updatedAt;
  if (isTaken) tab.origins.set(keyId(change.key), stamp);
}

function applyCommand(tab: Tab, command: CommandChange, stamp: Stamp, peers: Iterable<Tab>): void {
  const filter = filterOf(command);
  noteCommand(tab, command, stamp);
  // A message is handled outside any listener, so its command is the first that the store announces.
  // Those that listeners give in answer come after it, and do travel.
  for (const peer of peers) peer.expectsEcho = true;
  if (command.type === 'clear') tab.cache.clear();
  else void tab.cache[command.type](filter as Filter);
}

/** Applies another tab's message. `links` are the store's channels by name, none of which passes it on. */
export function receive(tab: Tab, data: unknown, links: Map<string, { tab: Tab }>): void {
  const message = readMessage(data);
  if (!message) return;
  const { stamp, changes } = message;
  tab.heardUntil = Math.max(tab.heardUntil, stamp.sentAt);
  for (const change of changes) {
    const peers = Array.from(links.values(), (link) => link.tab);
    // A listener may have stopped the sync in answer to the change before.
    if (!peers.includes(tab)) return;
    if (change.type === 'value') applyValue(tab, change, stamp);
    else applyCommand(tab, change, stamp, peers);
  }
}
