import { cache as moduleCache } from 'react-keyed-cache/core';
import { persist } from 'react-keyed-cache/persist';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { afterReload, memoryStorage, openApp, unreadableDate } from '../persist/support';
import { fakeClock } from '../support/clock';
// What the built release 0.1 posted for each of these calls.
import messages from './fixtures/messages-0.1.json';
import { readAsRelease01 } from './fixtures/reader-0.1';
import { fakeChannels, openTab } from './support';

let channels: ReturnType<typeof fakeChannels>;
beforeEach(() => {
  fakeClock();
  channels = fakeChannels();
});

type Version = string | number | undefined;
const share = ['settings'];

/** Each opens a tab that has a data version. */
const ways = {
  'an option': (version: Version) => openTab({ share, version }),
  'an earlier persist': (version: Version) =>
    openTab({ share, cache: openApp(memoryStorage(), { version }).cache }),
  'a later persist'(version: Version) {
    const tab = openTab({ share });
    openApp(memoryStorage(), { version, cache: tab.cache });
    return tab;
  },
};

describe.each(Object.entries(ways))('with a data version from %s', (_, open) => {
  it.each([1, undefined])('values do not cross to or from %j, and commands do', async (other) => {
    const tabs = [open(2), open(other)];
    for (const [sender, receiver] of [tabs, [...tabs].reverse()]) {
      receiver.cache.set('todos', 1);
      receiver.events.length = 0;
      sender.cache.set('settings', 'another shape');
      void sender.cache.invalidate('todos');
      sender.cache.clear();
      await channels.deliver();
      expect(receiver.events).toEqual(['invalidate todos', 'clear']);
    }
  });

  it('values reach a tab of the same version', async () => {
    const [sender, receiver] = [open(2), openTab({ share, version: '2' })];
    sender.cache.set('settings', 'dark');
    await channels.deliver();
    expect(receiver.cache.get('settings')).toBe('dark');
  });
});

it("takes the module-level store's version from a persist that names no store", async () => {
  const { stop } = persist({ include: [[]], storage: memoryStorage(), version: 2 });
  onTestFinished(stop);
  openTab({ share, cache: moduleCache });
  const receivers = [openTab({ share }), openTab({ share, version: 2 })];
  moduleCache.set('settings', 'dark');
  await channels.deliver();
  expect(receivers.map(({ cache }) => cache.get('settings'))).toEqual([undefined, 'dark']);
});

describe('a tab of release 0.1', () => {
  async function postAsRelease01(message: unknown) {
    new BroadcastChannel('react-keyed-cache:default').postMessage(message);
    await channels.deliver();
  }

  it.each([
    ['invalidate', ['invalidate todos/1']],
    ['invalidateByPredicate', ['invalidate todos/1']],
    ['remove', ['remove todos/1']],
    ['valueAndClear', ['clear']],
  ] as const)('is heard when it sends %s', async (name, expected) => {
    const { cache, events } = openTab({ share, version: 2 });
    cache.set(['todos', 1], 1);
    await postAsRelease01(messages[name]);
    expect(events.slice(1)).toEqual(expected);
  });

  it.each([2, undefined])(
    'has its value neither taken nor stored by version %j',
    async (version) => {
      vi.setSystemTime(messages.value.sentAt);
      const storage = memoryStorage();
      const { cache, flush, onError } = openApp(storage, { version });
      openTab({ cache, share });
      await postAsRelease01(messages.value);
      await flush();
      expect([cache.entries(), afterReload(storage, { version })]).toEqual([[], {}]);
      expect(onError).not.toHaveBeenCalled();
    },
  );

  it('hears invalidations and a logout, and no value, whatever else that tick holds', async () => {
    const { cache } = openTab({ share: [[]] });
    cache.set('settings', 'dark');
    cache.set('date', unreadableDate());
    void cache.invalidate([JSON.parse('{"__proto__":1}')]);
    void cache.invalidate('todos');
    cache.clear();
    await channels.deliver();
    expect(channels.posted.flatMap(readAsRelease01)).toEqual([
      ...readAsRelease01(messages.invalidate),
      { type: 'clear' },
    ]);
  });
});
