import { mutate } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it } from 'vitest';
import { advance, fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { manualLoader, versionLoader } from '../support/loader';
import { reportsOf, unreadableDate } from '../persist/support';
import { fakeChannels, openTab } from './support';

let channels: ReturnType<typeof fakeChannels>;
beforeEach(() => {
  fakeClock();
  channels = fakeChannels();
});

const openSharingTabs = (count = 2) =>
  Array.from({ length: count }, () => openTab({ share: [[]] }));

describe('shared values', () => {
  it('travel with their time and tags, and do not echo', async () => {
    const [first, second] = openSharingTabs();
    const value = { at: new Date(5), ids: new Set([1n]) };
    await first.cache.fetch('a', () => value, { tags: ['t'] });
    const updatedAt = Date.now();
    await advance(50);
    await channels.deliver();
    expect(second.cache.entries()).toMatchObject([{ value, updatedAt, tags: ['t'] }]);
    expect(await second.cache.fetch('a', versionLoader())).toEqual(value);
    expect(channels.posted).toHaveLength(1);
  });

  it('travel only where both tabs share them', async () => {
    const [first, second] = [openTab({ share: ['a', 'b'] }), openTab({ share: ['b', 'c'] })];
    for (const key of ['a', 'b', 'c']) first.cache.set(key, `value of ${key}`);
    await channels.deliver();
    expect(second.events).toEqual(['set b']);
    expect(JSON.stringify(channels.posted)).not.toContain('value of c');
  });

  it('go once for a burst, in order with the commands between them', async () => {
    const [first, second] = openSharingTabs();
    for (const value of [1, 2]) first.cache.set('a', value);
    first.cache.set('b', 1);
    first.cache.clear();
    first.cache.set('a', 3);
    await channels.deliver();
    expect(second.events).toEqual(['set b', 'clear', 'set a']);
    expect(second.cache.get('a')).toBe(3);
  });

  it('leave optimistic changes behind', async () => {
    const [first, second] = openSharingTabs();
    const optimistic = (draft) => draft.set('count', (old) => old + 10);
    void mutate(() => deferred().promise, { cache: first.cache, optimistic });
    first.cache.set('count', 1);
    await channels.deliver();
    expect([first.cache.get('count'), second.cache.get('count')]).toEqual([11, 1]);
  });

  it('that cannot be serialized are reported once, and hold nothing else back', async () => {
    const [first, second] = openSharingTabs();
    for (const count of [1, 2]) {
      first.cache.set('bad', { count, run() {} });
      first.cache.set('good', count);
      await channels.deliver();
    }
    expect(second.events).toEqual(['set good', 'set good']);
    expect(reportsOf(first)).toEqual([[expect.stringContaining('at value.run'), ['bad']]]);
  });

  it('that the receiver cannot read are reported once, and cost no other change', async () => {
    const [first, second] = openSharingTabs();
    for (const count of [1, 2]) {
      first.cache.set('date', unreadableDate());
      first.cache.clear();
      first.cache.set('good', count);
      await channels.deliver();
    }
    expect(second.events).toEqual(['clear', 'set good', 'clear', 'set good']);
    expect(reportsOf(second)).toEqual([[expect.stringContaining('["date"]'), ['date']]]);
  });

  it('are held back by a predicate that throws, which is reported once', async () => {
    const refuse = () => {
      throw new Error('bad predicate');
    };
    const tab = openTab({ share: [refuse] });
    for (const count of [1, 2]) tab.cache.set('a', count);
    await channels.deliver();
    expect([channels.posted, reportsOf(tab)]).toEqual([[], [['bad predicate', ['a']]]]);
  });
});

describe('races', () => {
  it('the later of two writes wins in both tabs', async () => {
    const [first, second] = openSharingTabs();
    first.cache.set('a', 'earlier');
    await advance(1);
    second.cache.set('a', 'later');
    await channels.deliver();
    expect([first.cache.get('a'), second.cache.get('a')]).toEqual(['later', 'later']);
  });

  it('writes in turn within one millisecond all arrive', async () => {
    const tabs = openSharingTabs();
    for (const [count, writer] of [0, 0, 1, 0, 1, 1].entries()) {
      tabs[writer].cache.set('a', count);
      await channels.deliver();
      expect(tabs.map(({ cache }) => cache.get('a'))).toEqual([count, count]);
    }
  });

  it.each([2, 3, 5])(
    '%i tabs that write in the same millisecond end up agreeing',
    async (count) => {
      const tabs = openSharingTabs(count + 1);
      for (let index = 0; index < count; index++) tabs[index].cache.set('a', index);
      await channels.deliver();
      const values = tabs.map(({ cache }) => cache.get('a'));
      expect(values).toEqual(tabs.map(() => values[0] ?? 'a value'));
    },
  );

  it('a write beats a load that another tab began earlier', async () => {
    const [first, second] = openSharingTabs();
    const loader = manualLoader();
    const read = second.cache.fetch('a', loader.load);
    first.cache.set('a', 'written');
    await channels.deliver();
    await advance(10);
    loader.call(0).resolve('older answer');
    await channels.deliver();
    expect(await read).toBe('written');
    expect([first.cache.get('a'), second.cache.get('a')]).toEqual(['written', 'written']);
  });

  it.each(['clear', 'remove', 'invalidate'] as const)(
    'a value that crosses %s on the way does not undo it, in any tab',
    async (call) => {
      const [first, second, third] = openSharingTabs(3);
      void first.cache[call]('a');
      await advance(5);
      second.cache.set('a', 'crossing');
      await channels.deliver();
      expect([first.cache.get('a'), third.cache.get('a')]).toEqual([undefined, undefined]);

      second.cache.remove('a');
      second.cache.set('a', 'after');
      await channels.deliver();
      expect([first.cache.get('a'), third.cache.get('a')]).toEqual(['after', 'after']);
    },
  );

  it('a value that crosses a command for other keys arrives', async () => {
    const [first, second] = openSharingTabs();
    void first.cache.invalidate('b');
    second.cache.set('a', 1);
    await channels.deliver();
    expect(first.cache.get('a')).toBe(1);
  });

  it('a logout is remembered past hundreds of later commands', async () => {
    const [first, second] = openSharingTabs();
    first.cache.clear();
    for (let id = 0; id < 300; id++) void first.cache.invalidate(['other', id]);
    second.cache.set('a', 'crossing');
    await channels.deliver();
    expect(first.cache.get('a')).toBeUndefined();

    first.cache.set('b', 'own');
    await channels.deliver();
    expect(second.cache.get('b')).toBe('own');
  });

  it('a tab that opens after a logout shares as usual', async () => {
    const [first] = openSharingTabs(1);
    first.cache.clear();
    await advance(1000);
    openTab({ share: [[]] }).cache.set('a', 1);
    await channels.deliver();
    expect(first.cache.get('a')).toBe(1);
  });
});
