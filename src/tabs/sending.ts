import { keyId, normalizeFilter, type CacheEvent, type Command, type KeyParts } from '../core';
import { serialize } from '../data/serialize';
import { explain } from '../storage/reporter';
import { tellCachedPages } from './back-forward';
import { rememberCommand } from './history';
import { createMessage, type Change, type EncodedChange } from './message';
import { findEntry, isShared } from './sharing';
import type { Tab } from './state';

/** Keeps stamps in order within one millisecond. */
const STEP = 0.01;

/** Posts this tick's changes as one message. */
export function post(tab: Tab): void {
  const outgoing = [...tab.outgoing.values()];
  tab.outgoing.clear();
  if (!outgoing.length) return;
  tab.sentUntil = Math.max(Date.now(), tab.sentUntil, tab.heardUntil) + STEP;
  const stamp = { from: tab.id, sentAt: tab.sentUntil, heardUntil: tab.heardUntil };

  const encoded: EncodedChange[] = [];
  const failures: Array<[error: unknown, key: KeyParts | undefined]> = [];
  for (const change of outgoing) {
    const key = change.type === 'value' ? change.key : undefined;
    if (change.type === 'value') tab.origins.set(keyId(change.key), stamp);
    else rememberCommand(tab, change, stamp);
    try {
      encoded.push({ change, text: serialize(change) });
      if (key) tab.reporter.forget(keyId(key));
    } catch (error) {
      failures.push([error, key]);
    }
  }
  if (encoded.length) tab.channel.postMessage(createMessage(stamp, tab.getVersion(), encoded));
  tellCachedPages(tab.name, outgoing);
  // Last, since `onError` may stop the sync and so close the channel.
  for (const [error, key] of failures) {
    const message = `${key ? `The value of ${keyId(key)}` : 'A change'} cannot be sent to other tabs.`;
    tab.reporter.once(key ? keyId(key) : 'command', explain(message, error, ''), key);
  }
}

function send(tab: Tab, change: Change, slot: unknown = change): void {
  if (!tab.outgoing.size) void Promise.resolve().then(() => post(tab));
  tab.outgoing.delete(slot);
  tab.outgoing.set(slot, change);
}

/** Passes on a command that was given in this tab. */
export function sendCommand(tab: Tab, { type, filter, cause }: Command): void {
  const { matched, expectsEcho } = tab;
  tab.matched = [];
  tab.expectsEcho = false;
  if (type === 'clear') tab.origins.clear();
  // A rollback undoes what only this tab has shown. A `set` of a record may come from a load, and two
  // tabs would then have each other reload for ever.
  if (expectsEcho || type === 'cancel' || cause === 'rollback' || cause === 'set') return;
  if (filter === undefined) return send(tab, { type });

  const { predicate, ...fields } = normalizeFilter(filter);
  if (!predicate) return send(tab, { type, filter: fields });
  const ids = matched.filter((event) => event.type === type).map(({ key }) => keyId(key));
  if (ids.length) send(tab, { type, ids });
}

function sendValue(tab: Tab, key: KeyParts, isWrite: boolean): void {
  const info = findEntry(tab, key);
  if (!info || !isShared(tab, info)) return;
  const { value, updatedAt, tags, isInvalidated } = info;
  send(tab, { type: 'value', key, value, updatedAt, tags, isInvalidated, isWrite }, keyId(key));
}

/** Passes on a shared entry's new value, and notes what commands match. */
export function followEvent(tab: Tab, { type, key, cause }: CacheEvent): void {
  if (!key) return;
  // No command matched these: each tab's derived values and streams go stale by themselves.
  if (type === 'invalidate' && (cause === 'input' || cause === 'stream')) return;
  if (type === 'invalidate' || type === 'remove') tab.matched.push({ type, key });
  if (!tab.shared.length) return;
  if (type === 'evict' || type === 'remove') tab.origins.delete(keyId(key));
  if (type === 'evict') tab.reporter.forget(keyId(key));
  // A restored value came from a storage or from another tab, and a seed is nobody's answer.
  const isOwnSet = type === 'set' && cause !== 'restore' && cause !== 'initialValue';
  if (isOwnSet || (type === 'success' && cause !== 'page')) sendValue(tab, key, cause === 'set');
}
