import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import { openOffline, openOne, refusal } from './world';

beforeEach(fakeClock);

describe('a run', () => {
  it('is stored before it is sent, and deleted once answered', async () => {
    const { tab, settle, texts, sent, isLockHeld } = await openOne();
    const done = tab.add('a');
    await settle(/storage/);
    expect([tab.shown(), sent(), texts.size]).toEqual(['a', '', 0]);
    await settle(/request/);
    expect([tab.listed(), sent(), texts.size]).toEqual([['a sending'], 'a', 1]);
    await settle();
    expect(await done).toBe('saved a');
    expect([tab.listed(), texts.size, isLockHeld()]).toEqual([[], 0, false]);
  });

  it('waits out a network failure with backoff, without the lock and for as long as it takes', async () => {
    const { tab, settle, server, isLockHeld, runs } = await openOffline('ab');
    expect([tab.listed(), isLockHeld()]).toEqual([['a queued', 'b queued'], false]);
    for (let second = 0; second < 120; second++) await advance(1000).then(() => settle());
    expect(server.requests.length).toBeGreaterThan(5);
    expect(server.requests.length).toBeLessThan(12);
    expect(new Set(server.requests.map(({ id }) => id)).size).toBe(1);

    server.isReachable = true;
    await advance(30_000).then(() => settle());
    expect([await Promise.all(runs), tab.reports()]).toEqual([['saved a', 'saved b'], []]);
  });

  it('goes at once on reconnect, with one reload for the whole queue and no flash', async () => {
    const { reconnect, sent, shown, server } = await openOffline('abc');
    await reconnect();
    expect([sent(), server.loads]).toEqual(['a,b,c', 2]);
    expect(shown).toEqual(['', 'a', 'a,b', 'a,b,c']);
  });

  it.each([
    [new TypeError('NetworkError when attempting to fetch resource.'), 'queued'],
    [new TypeError('Network request failed'), 'queued'],
    [new DOMException('signal timed out', 'TimeoutError'), 'queued'],
    [Object.assign(new Error('Network Error'), { code: 'ERR_NETWORK' }), 'queued'],
    [new Error('Wrapped', { cause: new TypeError('fetch failed') }), 'queued'],
    [new TypeError('task.save is not a function'), 'failed'],
    [new Error('Failed to fetch the task'), 'failed'],
    [refusal(500), 'failed'],
    [undefined, 'failed'],
  ])('that fails with %s is %s', async (error, status) => {
    const { tab, settle, server } = await openOne();
    server.refuses.has = () => {
      throw error;
    };
    void tab.add('a');
    await settle();
    expect(tab.pending.list()).toMatchObject([{ status, error }]);
  });

  it("gets its mutation's own retries before it fails", async () => {
    const { tab, settle, server, sent } = await openOne({
      definition: { retry: 1, retryDelay: 5 },
    });
    server.refuses.set('a', 500);
    void tab.add('a');
    await settle();
    await advance(5).then(() => settle());
    expect([sent(), tab.listed()]).toEqual(['a,a', ['a failed']]);
  });
});

describe('a refused run', () => {
  async function refuseSecond() {
    const onError = vi.fn();
    const opened = await openOffline('abc', { definition: { onError } });
    opened.server.refuses.set('b', 422);
    await opened.reconnect();
    return { ...opened, onError, id: opened.tab.pending.list()[0].id };
  }

  it('rolls back alone and holds its queue, but no other', async () => {
    const { tab, runs, onError, settle, server } = await refuseSecond();
    await expect(runs[1]).rejects.toMatchObject({ status: 422 });
    expect([tab.shown(), tab.listed()]).toEqual(['a,c', ['b failed', 'c queued']]);
    expect([onError.mock.calls, tab.reports()]).toEqual([[[refusal(422), 'b']], ['HTTP 422']]);

    server.refuses.set('x', 422);
    for (const word of 'xy') void tab.run('addLoose', word);
    void tab.run('addAside', 'z');
    await advance(DAY).then(() => settle());
    expect(server.words.toSorted()).toEqual(['a', 'y', 'z']);
  });

  it('returns to its place on retry, with the same id', async () => {
    const { tab, id, settle, server } = await refuseSecond();
    server.refuses.clear();
    tab.retry(id);
    expect([tab.shown(), tab.listed()]).toEqual(['a,b,c', ['b queued', 'c queued']]);
    await settle();
    expect(server.words).toEqual(['a', 'b', 'c']);
    expect(server.requests.filter((request) => request.id === id)).toHaveLength(2);
  });

  it('is still failed after a reload, and frees its queue when discarded', async () => {
    const { tab, id, open, settle, sent, texts } = await refuseSecond();
    tab.close();
    const next = open();
    next.watch();
    await settle();
    expect([next.shown(), sent()]).toEqual(['a,c', 'a,b']);
    expect(next.pending.list()[0].error).toMatchObject({ message: 'HTTP 422', status: 422 });
    next.pending.discard(id);
    await settle();
    expect([sent(), texts.size]).toEqual(['a,b,c', 0]);
  });
});

describe('discard', () => {
  it('frees a queue whose request never ends', async () => {
    const { tab, settle, sent } = await openOne();
    const done = tab.add('a');
    void tab.add('b');
    await settle(/request/);
    tab.discard(tab.pending.list()[0].id);
    await settle(/request/);
    await expect(done).rejects.toMatchObject({ name: 'AbortError' });
    expect([sent(), tab.shown()]).toEqual(['a,b', 'b']);
  });
});

describe('a pause', () => {
  async function startRefused() {
    const opened = await openOne({
      classify: (error) => ((error as { status?: number }).status === 401 ? 'pause' : undefined),
    });
    opened.server.refuses.set('a', 401);
    void opened.tab.add('a');
    return opened;
  }

  it('holds every queue, through reconnects, until resume()', async () => {
    const { tab, settle, server, sent } = await startRefused();
    await settle();
    void tab.run('addAside', 'b');
    tab.environment.reconnect();
    await advance(DAY).then(() => settle());
    expect([sent(), tab.shown()]).toEqual(['a', 'a,b']);
    expect(tab.pending.list()[0]).toMatchObject({ status: 'queued', error: { status: 401 } });
    server.refuses.clear();
    tab.resume();
    await settle();
    expect(server.words.toSorted()).toEqual(['a', 'b']);
  });

  it('does not begin if resume() came while the refusal was on its way', async () => {
    const { tab, settle, server } = await startRefused();
    await settle(/request \d+ answer/);
    server.refuses.clear();
    tab.resume();
    await settle();
    expect(server.words).toEqual(['a']);
  });
});
