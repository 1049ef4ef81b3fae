import { cache as moduleCache, mutate, type Filter } from 'react-keyed-cache/core';
import { syncTabs } from 'react-keyed-cache/tabs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { afterReload, BATCH_DELAY, holdWrite, memoryStorage, openApp } from '../persist/support';
import { advance, fakeClock, MINUTE } from '../support/clock';
import { manualLoader, versionLoader } from '../support/loader';
import { fakeChannels, openTab } from './support';

let channels: ReturnType<typeof fakeChannels>;
beforeEach(() => {
  fakeClock();
  channels = fakeChannels();
});

function openFilledTab(options = {}) {
  const tab = openTab(options, { tags: (value) => [`is-${value}`] });
  tab.cache.set(['todos', 1], 'hit');
  tab.cache.set(['users', 1], 'other');
  tab.events.length = 0;
  return tab;
}

describe('commands', () => {
  describe.each<[string, Filter]>([
    ['a prefix', 'todos'],
    ['an exact key', { key: ['todos', 1], exact: true }],
    ['a tag', { tag: 'is-hit' }],
    ['a predicate', (_, { value }) => value === 'hit'],
    ['a key with a predicate', { key: 'todos', predicate: () => true }],
  ])('with %s', (_, filter) => {
    it.each(['invalidate', 'remove'] as const)('%s reaches each tab once', async (call) => {
      const tabs = [openFilledTab(), openFilledTab(), openFilledTab()];
      void tabs[0].cache[call](filter);
      await channels.deliver();
      for (const { events } of tabs) expect(events).toEqual([`${call} todos/1`]);
      expect(channels.posted).toHaveLength(1);
    });
  });

  it('clear() reaches each tab once', async () => {
    const tabs = [openFilledTab(), openFilledTab(), openFilledTab()];
    tabs[0].cache.clear();
    await channels.deliver();
    for (const { events, cache } of tabs)
      expect([events, cache.entries()]).toEqual([['clear'], []]);
    expect(channels.posted).toHaveLength(1);
  });

  it('a key, a tag or no filter reaches entries that the sender does not have', async () => {
    const [sender, receiver] = [openTab(), openFilledTab()];
    for (const filter of ['todos', { tag: 'is-other' }, undefined]) {
      void sender.cache.invalidate(filter);
    }
    await channels.deliver();
    expect(receiver.events.map((event) => event.split(' ')[1])).toEqual([
      'todos/1',
      'users/1',
      expect.any(String),
      expect.any(String),
    ]);
  });

  it('a predicate reaches only the keys that it matched, and nothing under them', async () => {
    const [sender, receiver] = [openFilledTab(), openFilledTab()];
    receiver.cache.set(['todos', 1, 'notes'], 'under');
    receiver.cache.set(['todos', 2], 'unknown to the sender');
    void sender.cache.invalidate((key) => key[0] === 'todos');
    void sender.cache.invalidate(() => false);
    await channels.deliver();
    expect(receiver.invalidated()).toEqual(['hit']);
  });

  it('carries every kind of key part', async () => {
    class Id {
      toJSON = () => 'id';
    }
    const [sender, receiver] = [openTab(), openTab()];
    const key = [1n, NaN, undefined, new Date(5), new Set([1]), new Map([[{ a: 1 }, 2]]), new Id()];
    const urlKey = [new URL('https://example.test/a'), new URLSearchParams('a=1')];
    receiver.cache.set(key, 1);
    receiver.cache.set(urlKey, 2);
    receiver.cache.set([1], 3);
    void sender.cache.invalidate(key);
    void sender.cache.invalidate(urlKey);
    await channels.deliver();
    expect(receiver.invalidated().sort()).toEqual([1, 2]);
  });

  it('a mutation reloads a watched entry in another tab', async () => {
    const [sender, receiver] = [openFilledTab(), openTab()];
    const load = versionLoader();
    await receiver.cache.fetch(['todos', 1], load);
    receiver.cache.watch(['todos', 1], () => {});
    await mutate(() => {}, {
      cache: sender.cache,
      optimistic: (draft) => draft.set(['todos', 1], 'guess'),
      invalidates: ['todos'],
    });
    await channels.deliver();
    expect(receiver.cache.get(['todos', 1])).toMatch(/^v[23]$/);
    expect(channels.posted).toHaveLength(1);
  });

  it('rollbacks, cancelling, eviction and unshared values stay local', async () => {
    const { cache } = openFilledTab();
    const optimistic = (draft) => draft.set(['todos', 1], 'guess');
    await expect(mutate(() => Promise.reject('no'), { cache, optimistic })).rejects.toBe('no');
    void cache.prefetch('slow', manualLoader().load);
    cache.cancel();
    await advance(10 * MINUTE);
    expect(cache.stats().evictions).toBe(2);
    expect(channels.posted).toEqual([]);
  });

  it('a command that a listener gives in answer travels, and the first does not echo', async () => {
    const [first, second] = [openFilledTab(), openFilledTab()];
    second.cache.subscribe(({ key }) => key?.[0] === 'todos' && second.cache.invalidate('users'));
    void first.cache.invalidate('todos');
    await channels.deliver();
    expect(first.events).toEqual(['invalidate todos/1', 'invalidate users/1']);
    expect(second.events).toEqual(first.events);
  });
});

describe('the channel', () => {
  it('keeps different names apart, and passes nothing from one to the other', async () => {
    const [first, bridge, last] = ['a', 'a', 'b'].map((name) => openFilledTab({ name }));
    openTab({ cache: bridge.cache, name: 'b' });
    first.cache.clear();
    await channels.deliver();
    expect([bridge.events, last.events]).toEqual([['clear'], []]);
  });

  it('is replaced by a second call for the same store and name', async () => {
    const [first, second] = [openFilledTab(), openFilledTab()];
    openTab({ cache: second.cache });
    second.stop();
    first.cache.clear();
    await channels.deliver();
    expect(second.events).toEqual(['clear']);
    expect(channels.open.size).toBe(2);
  });

  it('sends what is pending on stop, and then neither sends nor hears', async () => {
    const [first, second] = [openFilledTab(), openFilledTab()];
    void first.cache.invalidate('todos');
    first.stop();
    void first.cache.invalidate('users');
    await channels.deliver();
    expect(second.invalidated()).toEqual(['hit']);
    second.cache.clear();
    await channels.deliver();
    expect(first.cache.entries()).toHaveLength(2);
  });

  it('uses the module-level store by default', async () => {
    const other = openFilledTab();
    const stop = syncTabs();
    moduleCache.clear();
    stop();
    await channels.deliver();
    expect(other.events).toEqual(['clear']);
  });

  /** Returns a tab that shares everything, and a message that invalidates its `users`. */
  async function openReceiver() {
    const [sender, receiver] = [openTab(), openFilledTab({ share: [[]] })];
    void sender.cache.invalidate('users');
    await channels.deliver();
    receiver.events.length = 0;
    const good = channels.posted.at(-1) as { changes: string[] };
    return { receiver, good, stranger: new BroadcastChannel('react-keyed-cache:default') };
  }

  it('ignores what is no message of its format, and hears the next good one', async () => {
    const { receiver, good, stranger } = await openReceiver();
    const spoiled = [{ format: 2 }, { sentAt: 'now' }, { changes: 'clear' }];
    for (const data of [null, 'clear', { type: 'clear' }]) stranger.postMessage(data);
    for (const fields of spoiled) stranger.postMessage({ ...good, ...fields });
    await channels.deliver();
    expect([receiver.events, receiver.onError.mock.calls]).toEqual([[], []]);

    stranger.postMessage(good);
    await channels.deliver();
    expect(receiver.events).toEqual(['invalidate users/1']);
  });

  it.each([
    '',
    5,
    '[null]',
    '[{"type":1},"constructor"]',
    '[{"type":1,"filter":2},"remove",null]',
    '[{"type":1,"filter":2},"remove",{"keys":1}]',
    '[{"type":1,"ids":2},"remove",5]',
    '[{"type":1,"key":2},"value",[1]]',
  ])('loses only the malformed change %j, and reports it once', async (bad) => {
    const { receiver, good, stranger } = await openReceiver();
    stranger.postMessage({ ...good, changes: [bad, ...good.changes, bad] });
    await channels.deliver();
    expect(receiver.events).toEqual(['invalidate users/1']);
    expect(receiver.onError).toHaveBeenCalledTimes(1);
  });

  it('reports a channel that the browser refuses, and carries on', () => {
    const refusal = new DOMException('Blocked', 'SecurityError');
    vi.stubGlobal('BroadcastChannel', function () {
      throw refusal;
    });
    const { cache, onError } = openFilledTab();
    cache.clear();
    expect(onError.mock.calls.map(([error]) => error)).toEqual([refusal]);
  });

  it('does nothing without BroadcastChannel', async () => {
    vi.stubGlobal('BroadcastChannel', undefined);
    const [first, second] = [openFilledTab(), openFilledTab()];
    first.cache.clear();
    await channels.deliver();
    expect(second.events).toEqual([]);
  });

  it.each([
    [{ name: 1 }, 'name'],
    [{ share: 'todos' }, 'share'],
    [{ share: [undefined] }, 'share'],
    [{ share: [{ tags: 'a' }] }, 'tags'],
    [{ cache: {} }, 'cache'],
    [{ version: null }, 'version'],
  ])('refuses %j, naming %s', (options, named) => {
    expect(() => syncTabs(options as never)).toThrow(named);
    expect(channels.open.size).toBe(0);
  });
});

describe('with persistence', () => {
  it('logout leaves nothing, whether the other tab had writes queued, sent or landed', async () => {
    const storage = memoryStorage();
    const [first, second] = [openApp(storage), openApp(storage)];
    for (const { cache } of [first, second]) openTab({ cache });
    const land = holdWrite(storage);
    second.cache.set('sent', 1);
    await advance(BATCH_DELAY);
    second.cache.set('landed', 2);

    first.cache.clear();
    await first.flush();
    await advance(BATCH_DELAY);
    expect(afterReload(storage)).toEqual({ landed: 2 });
    second.cache.set('queued', 3);
    await channels.deliver();
    land();
    await advance(BATCH_DELAY * 2);

    expect(storage.texts.size).toBe(0);
  });

  it('a shared value takes the place of the record that an evicted entry is read from', async () => {
    const sender = openTab({ share: ['a'] });
    const { cache } = openApp(memoryStorage());
    openTab({ cache, share: ['a'] });
    cache.set('a', 'old');
    await advance(1000);
    sender.cache.set('a', 'new');
    await channels.deliver();
    await advance(10 * MINUTE);
    expect(await cache.fetch('a', versionLoader())).toBe('new');
  });
});
