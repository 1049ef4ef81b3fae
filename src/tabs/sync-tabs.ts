import { attach, cache as moduleCache, createMatcher, type Cache, type Filter } from '../core';
import { declaredVersions } from '../storage/data-version';
import { checkOption, parseVersion } from '../storage/options';
import { createReporter } from '../storage/reporter';
import { onReturn } from './back-forward';
import { applyCommand, receive } from './receiving';
import { followEvent, post, sendCommand } from './sending';
import type { Links, Tab } from './state';

/** Which store `syncTabs` links to which tabs, and what it sends. */
export interface SyncTabsOptions {
  /** Default: the module-level store. */
  cache?: Cache;
  /** Tabs of one origin that give the same name hear each other. Default: `'default'`. */
  name?: string;
  /** The entries whose values travel too. Default: none. */
  share?: readonly Filter[];
  /**
   * Values travel only between tabs of the same version, so change it with the shape of your data.
   * Default: the `version` that `persist` was given for this store.
   */
  version?: string | number;
}

const linksOf = new WeakMap<Cache, Links>();

/** Servers have a BroadcastChannel too, over which one user's store would reach another's. */
function canSync(): boolean {
  const isBrowser = typeof window !== 'undefined' || 'importScripts' in globalThis;
  return isBrowser && typeof BroadcastChannel !== 'undefined';
}

/** It is asked for at each message, so `persist` may be called before or after `syncTabs`. */
function persistedVersion(cache: Cache): string {
  const versions = declaredVersions(cache);
  if (cache === moduleCache) versions.push(...declaredVersions(undefined));
  return [...new Set(versions)].sort().join('\n');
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
  checkOption(typeof name === 'string', 'name', 'a string');
  const isFilterList = Array.isArray(share) && !share.includes(undefined);
  checkOption(isFilterList, 'share', "a list of filters, as in [['settings']]");
  const version = options.version === undefined ? undefined : parseVersion(options.version);
  const shared = share.map((filter: Filter) => createMatcher(filter));
  if (!canSync()) return () => {};

  const links: Links = linksOf.get(cache) ?? new Map();
  // As after a hot reload. Left open, the two would each handle every message.
  links.get(name)?.stop();
  const attachment = attach(cache, {
    onEvent: (event) => followEvent(tab, event),
    onCommand: (command) => sendCommand(tab, command),
  });
  let channel: BroadcastChannel;
  try {
    channel = new BroadcastChannel(`react-keyed-cache:${name}`);
  } catch (error) {
    // A browser may refuse a channel where it blocks storage, as in a third-party frame.
    attachment.detach();
    attachment.report(error);
    return () => {};
  }
  const tab: Tab = {
    id: Math.random(),
    name,
    cache,
    attachment,
    reporter: createReporter(attachment.report),
    getVersion: () => version ?? persistedVersion(cache),
    channel,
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
  const stopListening = onReturn(name, (type) => applyCommand(tab, { type }, links));

  function stop(): void {
    if (links.get(name)?.tab !== tab) return;
    links.delete(name);
    stopListening();
    attachment.detach();
    post(tab);
    tab.channel.close();
  }
  linksOf.set(cache, links.set(name, { tab, stop }));
  return stop;
}
