import { syncTabs } from 'react-keyed-cache/tabs';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import { createWorld, LIST, openOffline } from './world';

beforeEach(fakeClock);

describe('two tabs', () => {
  it("call the definition's callbacks where the run is sent, and the caller's where it was made", async () => {
    const [here, there, caller] = [vi.fn(), vi.fn(), vi.fn()];
    const { tab, open, reconnect, settle } = await openOffline('', {
      definition: { onSuccess: here },
    });
    const other = open({ definition: { onSuccess: there } });
    const done = tab.add('a', { onSuccess: caller });
    await settle();
    await reconnect(other);

    expect([await done, tab.shown()]).toEqual(['saved a', 'a']);
    const heard = [['saved a', 'a']];
    expect([here, there, caller].map(({ mock }) => mock.calls)).toEqual([[], heard, heard]);
  });

  it('lose no invalidation that needs a result which never arrived', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
    const { open, settle, server } = createWorld({ hasChannel: false });
    server.isReachable = false;
    const tab = open({ definition: { invalidates: (result) => [['word', result.length]] } });
    tab.cache.set(['word', 7], 'old');
    void tab.add('a');
    await settle();
    server.isReachable = true;
    open();
    await settle();
    tab.environment.reconnect();
    await settle();
    expect([server.words, tab.cache.entries('word')[0].isInvalidated]).toEqual([['a'], true]);
  });

  it('both see a failure, and either can retry or discard it', async () => {
    const { tab, open, reconnect, settle, server, runs } = await openOffline('ab');
    const other = open();
    server.refuses.set('a', 409).set('b', 409);
    await reconnect(other);
    await expect(runs[0]).rejects.toMatchObject({ status: 409 });
    expect([tab.listed(), tab.shown()]).toEqual([['a failed', 'b queued'], 'b']);

    server.refuses.delete('a');
    tab.retry(tab.pending.list()[0].id);
    await settle();
    other.discard(other.pending.list()[0].id);
    await settle();
    expect([tab.listed(), other.listed(), tab.shown()]).toEqual([[], [], 'a']);
  });

  it.each([{ hasLocks: false }, { hasChannel: false }, { hasLocks: false, hasChannel: false }])(
    'deliver everything with %o',
    async (features) => {
      const { open, settle, server, texts } = createWorld(features);
      const tabs = [open(), open()];
      await settle();
      const runs = tabs.flatMap((tab, at) => [tab.add(`a${at}`), tab.add(`b${at}`)]);
      await settle();
      await Promise.allSettled(runs);
      expect(server.words.toSorted()).toEqual(['a0', 'a1', 'b0', 'b1']);
      expect([texts.size, ...tabs.flatMap((tab) => tab.listed())]).toEqual([0]);
    },
  );
});

describe('another owner', () => {
  it("sends and shows none of the last one's writes, which wait for that one", async () => {
    const { tab, reconnect, settle, sent, runs } = await openOffline('a');
    tab.start({ owner: 'bob' });
    await expect(runs[0]).rejects.toMatchObject({ name: 'AbortError' });
    await reconnect();
    tab.cache.clear();
    await settle();
    tab.cache.set(LIST, []);
    expect([sent(), tab.shown(), tab.listed(), tab.reports()]).toEqual(['', '', [], []]);

    tab.start();
    await settle();
    expect(sent()).toBe('a');
  });

  it("in another tab stops this one from showing what the first owner's other tabs go on to write", async () => {
    const { tab, open, settle, texts } = await openOffline('');
    const leftOpen = open();
    await settle();
    open({ owner: 'bob' });
    await settle();
    void leftOpen.add('a');
    await settle();
    expect([texts.size, tab.listed(), tab.shown()]).toEqual([1, [], '']);
  });

  it('in another tab stops this one from showing and sending, until the first is back', async () => {
    const { tab, open, reconnect, settle, sent } = await openOffline('a');
    const other = open({ owner: 'bob' });
    await settle();
    tab.resume();
    await reconnect();
    await advance(DAY).then(() => settle());
    expect([sent(), other.listed(), tab.listed(), tab.shown()]).toEqual(['', [], [], '']);
    expect(tab.reports()).toEqual([expect.stringContaining('another owner')]);
    other.start({ owner: 'ann' });
    await settle();
    expect(sent()).toBe('a');
  });
});

describe('clear()', () => {
  it('discards the runs in every tab, and spares one made just after', async () => {
    const { tab, open, reconnect, settle, server, texts } = await openOffline('ab');
    const other = open();
    await settle();
    tab.cache.clear();
    void tab.add('c');
    await settle();
    expect([other.listed(), texts.size]).toEqual([['c queued'], 1]);
    await reconnect();
    expect(server.words).toEqual(['c']);
  });

  it('reaches records that have yet to be read, though the outbox is stopped at once', async () => {
    const { tab, open, settle, sent, texts } = await openOffline('ab');
    tab.close();
    const next = open();
    next.cache.clear();
    next.stop();
    await settle();
    expect([sent(), texts.size]).toEqual(['', 0]);
  });
});

describe('a sign-out that syncTabs passes on', () => {
  /** Two linked tabs, with two writes that wait for the network. */
  async function openLinked() {
    const world = createWorld();
    vi.stubGlobal('window', new EventTarget());
    world.server.isReachable = false;
    const [tab, other] = [1, 2].map(() => {
      const opened = world.open();
      onTestFinished(syncTabs({ cache: opened.cache }));
      return opened;
    });
    for (const word of 'ab') void other.add(word);
    await world.settle();
    world.server.isReachable = true;
    return { ...world, tab, other };
  }

  it('leaves no write in any tab', async () => {
    const { tab, other, settle, texts, server } = await openLinked();
    tab.cache.clear();
    await settle();
    await advance(DAY).then(() => settle());
    expect([texts.size, other.listed(), server.words]).toEqual([0, [], []]);
  });

  it('keeps the writes, unseen and unsent, if that tab stopped its outbox first', async () => {
    const { tab, other, settle, texts, server } = await openLinked();
    tab.stop();
    tab.cache.clear();
    await settle();
    other.environment.reconnect();
    await advance(DAY).then(() => settle());
    expect([texts.size, other.listed(), server.words]).toEqual([2, [], []]);

    // An autosave, and then a request that gets a 401.
    void other.add('c');
    await settle();
    expect([other.listed(), server.words]).toEqual([['c queued'], []]);
    other.cache.clear();
    await settle();
    tab.start();
    await settle();
    expect(server.words).toEqual(['a', 'b']);
  });

  it.each(['tab', 'other'] as const)('leaves both outboxes working for %s', async (writer) => {
    const linked = await openLinked();
    const { tab, other, settle, server } = linked;
    tab.cache.clear();
    await settle();
    server.isReachable = false;
    void linked[writer].add('c');
    await settle();
    expect([tab.listed(), other.listed()]).toEqual([['c queued'], ['c queued']]);
    server.isReachable = true;
    other.environment.reconnect();
    await settle();
    expect(server.words).toEqual(['c']);
  });
});

describe('stop()', () => {
  it('keeps the lock until a request that is out has ended, and deletes its record', async () => {
    const { tab, settle, sent, server, texts } = await openOffline('ab');
    server.isReachable = true;
    tab.environment.reconnect();
    await settle(/request/);
    tab.stop();
    expect([tab.shown(), tab.listed()]).toEqual(['', []]);
    tab.start();
    await settle(/request/);
    expect(sent()).toBe('a');
    await settle();
    expect([sent(), texts.size]).toEqual(['a,b', 0]);
  });
});
