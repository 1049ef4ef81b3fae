import { attach, cache as moduleCache, createMatcher, type Cache, type Filter } from '../core';
import { receive } from './receiving';
import { followEvent, post, sendCommand } from './sending';
import type { Tab } from './state';

/** Which store `syncTabs` links to which tabs, and what it sends. */
export interface SyncTabsOptions {
  /** Default: the module-level store. */
  cache?: Cache;
  /** Tabs of one origin that give the same name hear each other. Default: `'default'`. */
  name?: string;
  /** The entries whose values travel too. Default: none. */
  share?: readonly Filter[];
}

/** Each store's open channels, by name. */
const linksOf = new WeakMap<Cache, Map<string, { tab: Tab; stop: () => void }>>();

/** Servers have a BroadcastChannel too, over which one user's store would reach another's. */
function canSync(): boolean {
  const isBrowser = typeof window !== 'undefined' || 'importScripts' in globalThis;
  return isBrowser && typeof BroadcastChannel !== 'undefined';
}

/**
 * Passes invalidations, removals and `clear()` between the tabs of an app, and the values that
 * `share` matches. Returns the way to stop. On a server, or without BroadcastChannel, it does nothing.
 *
 * @example
 * const stop = syncTabs({ share: [['settings']] });
 */
export function syncTabs(options: SyncTabsOptions = {}): () => void {
  const { cache = moduleCache, name = 'default', share = [] } = options;
  if (typeof name !== 'string') throw new TypeError('Invalid option "name": it must be a string.');
  if (!Array.isArray(share) || share.includes(undefined)) {
    throw new TypeError(
      `Invalid option "share": it must be a list of filters, as in [['settings']].`,
    );
  }
  const shared = share.map((filter: Filter) => createMatcher(filter));
  if (!canSync()) return () => {};

  const links = linksOf.get(cache) ?? new Map<string, { tab: Tab; stop: () => void }>();
  // As after a hot reload. Left open, the two would each handle every message.
  links.get(name)?.stop();
  const tab: Tab = {
    id: Math.random(),
    cache,
    attachment: attach(cache, {
      onEvent: (event) => followEvent(tab, event),
      onCommand: (command) => sendCommand(tab, command),
    }),
    channel: new BroadcastChannel(`react-keyed-cache:${name}`),
    shared,
    outgoing: new Map(),
    matched: [],
    sentUntil: 0,
    heardUntil: Date.now(),
    history: [],
    forgotten: new Map(),
    origins: new Map(),
  };
  tab.channel.onmessage = ({ data }) => receive(tab, data, links);
  // Node's channel, which a test in jsdom gets, would keep the process alive.
  (tab.channel as { unref?: () => void }).unref?.();

  function stop(): void {
    if (links.get(name)?.tab !== tab) return;
    links.delete(name);
    tab.attachment.detach();
    post(tab);
    tab.channel.close();
  }
  linksOf.set(cache, links.set(name, { tab, stop }));
  return stop;
}
