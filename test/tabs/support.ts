import { createCache, type CacheOptions } from 'react-keyed-cache/core';
import { syncTabs, type SyncTabsOptions } from 'react-keyed-cache/tabs';
import { onTestFinished, vi } from 'vitest';
import { advance } from '../support/clock';

/** Replaces BroadcastChannel with one that delivers when told, so a test can make messages cross. */
export function fakeChannels() {
  const open = new Set<FakeChannel>();
  const underWay: Array<() => void> = [];
  const posted: unknown[] = [];

  class FakeChannel {
    onmessage?: (event: { data: unknown }) => void;
    constructor(readonly name: string) {
      open.add(this);
    }
    postMessage(data: unknown) {
      if (!open.has(this)) throw new DOMException('Channel is closed', 'InvalidStateError');
      posted.push(data);
      for (const other of open) {
        if (other === this || other.name !== this.name) continue;
        const copy = structuredClone(data);
        underWay.push(() => open.has(other) && other.onmessage?.({ data: copy }));
      }
    }
    close() {
      open.delete(this);
    }
  }
  vi.stubGlobal('BroadcastChannel', FakeChannel);
  onTestFinished(() => void vi.unstubAllGlobals());

  /** Delivers messages, each in a task of its own, until there are none. Needs the fake clock. */
  async function deliver() {
    await advance();
    for (let count = 0; underWay.length; count++) {
      if (count > 1000) throw new Error('The tabs keep answering each other.');
      underWay.shift()!();
      await advance();
    }
  }
  return { deliver, posted, open };
}

/** Makes a store that syncs, and lists its events as `type key`. */
export function openTab(options: SyncTabsOptions = {}, defaults: CacheOptions = {}) {
  const onError = vi.fn();
  const cache = options.cache ?? createCache({ onError, ...defaults });
  const stop = syncTabs({ ...options, cache });
  onTestFinished(stop);
  const events: string[] = [];
  cache.subscribe(({ type, key = [] }) => events.push(`${type} ${key.join('/')}`.trim()));
  const invalidated = () =>
    cache.entries((_, info) => info.isInvalidated).map(({ value }) => value);
  return { cache, stop, onError, events, invalidated };
}
