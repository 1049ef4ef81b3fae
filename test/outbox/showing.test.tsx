import { render, renderHook } from '@testing-library/react';
import { CacheProvider, useCachePagesState, useCacheState } from 'react-keyed-cache';
import { attach, cachedPages, type Draft } from 'react-keyed-cache/core';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { advance, DAY, fakeClock } from '../support/clock';
import { step } from '../support/screen';
import { LIST, openOffline, withWord, type TabOptions } from './world';

beforeEach(fakeClock);

const drafting = (optimistic: (draft: Draft, word: string) => void): TabOptions => ({
  definition: { optimistic },
});
const onOther = drafting((draft, word) =>
  draft.set<string[]>('other', (old = []) => withWord(word)(old)),
);

describe('queued changes', () => {
  it('show after a reload, on entries that arrive later', async () => {
    const { tab, open, settle } = await openOffline('ab');
    tab.close();
    const next = open();
    await settle();
    next.cache.set(LIST, ['old']);
    next.cache.set([...LIST, 'archive'], []);
    expect([next.shown(), next.cache.get([...LIST, 'archive'])]).toEqual(['old,a,b', ['a', 'b']]);
    expect(next.cache.entries(LIST)[0].value).toEqual(['old']);
  });

  it('show on a paged list that loads after a reload, which can still load more', async () => {
    const getFeed = cachedPages('feed', ({ cursor }) => [`page ${cursor}`], {
      first: 1,
      next: (_, pages) => pages.length + 1,
    });
    const onFeed = drafting((draft, word) =>
      draft.update(getFeed.key(), ([first, ...rest]) => [withWord(word)(first), ...rest]),
    );
    const { tab, open, settle } = await openOffline('a', onFeed);
    tab.close();
    const { cache } = open(onFeed);
    await settle();
    const wrapper = ({ children }) => <CacheProvider cache={cache}>{children}</CacheProvider>;
    const { result } = renderHook(() => useCachePagesState(getFeed, []), { wrapper });
    await step();
    await step(() => void result.current.loadNext());
    expect(result.current.value).toEqual([['page 1', 'a'], ['page 2']]);
  });

  it('reach a restored entry by its tag', async () => {
    const byTag = drafting((draft, word) => draft.update({ tag: 'words' }, withWord(word)));
    const { tab } = await openOffline('a', byTag);
    attach(tab.cache, {}).restore([{ key: 'other', value: ['old'], tags: ['words'] }]);
    expect(tab.cache.get('other')).toEqual(['old', 'a']);
  });

  it('keep their order when set and update meet on an entry that arrives later', async () => {
    const mixed = drafting((draft, word) =>
      word === 'a'
        ? draft.update('other', withWord(word))
        : draft.set<string[]>('other', (old = []) => [...old, word]),
    );
    const { tab } = await openOffline('ab', mixed);
    tab.cache.set('other', ['old']);
    expect(tab.cache.get('other')).toEqual(['old', 'a', 'b']);
  });

  it('outlast gcTime, and return to an entry that was removed', async () => {
    const { tab } = await openOffline('a', onOther);
    await advance(DAY);
    expect(tab.cache.get('other')).toEqual(['a']);
    tab.cache.remove('other');
    await tab.cache.fetch('other', () => ['new']);
    expect(tab.cache.get('other')).toEqual(['new', 'a']);
  });

  it('let their entry refresh', async () => {
    const { tab, server, settle } = await openOffline('a');
    Object.assign(server, { isReachable: true, words: ['theirs'] });
    void tab.cache.invalidate(LIST);
    await settle();
    expect([tab.shown(), tab.listed()]).toEqual(['theirs,a', ['a queued']]);
  });

  it("do not stand in for an entry's first load", async () => {
    const { tab } = await openOffline('a', onOther);
    const Words = () => String(useCacheState('other', async () => ['loaded']).value);
    const { container } = render(
      <CacheProvider cache={tab.cache}>
        <Words />
      </CacheProvider>,
    );
    expect(container.textContent).toBe('a');
    await step(() => {});
    expect(container.textContent).toBe('loaded,a');
  });

  it('cost one call of an updater each, from enqueue to the end of the drain', async () => {
    const update = vi.fn((old: string[]) => [...old]);
    const counting = drafting((draft) => draft.update(LIST, update));
    const { reconnect, server } = await openOffline('x'.repeat(100), counting);
    await reconnect();
    expect([server.words.length, update.mock.calls.length]).toEqual([100, 100]);
  });
});

describe('an updater that throws', () => {
  const picky = drafting((draft, word) =>
    draft.update(LIST, (old: string[]) => {
      if (word === '!' || old.includes('!')) throw new Error('No');
      return [...old, word];
    }),
  );

  it('at once fails its run, which is neither stored nor sent', async () => {
    const { tab, runs, texts, reconnect, sent } = await openOffline('!', picky);
    await expect(runs[0]).rejects.toThrow('No');
    expect([texts.size, tab.listed()]).toEqual([0, []]);
    await reconnect();
    expect(sent()).toBe('');
  });

  it('later costs the changes, and not the write', async () => {
    const { tab, reconnect, sent } = await openOffline('a', picky);
    tab.cache.set(LIST, ['!']);
    expect([tab.shown(), tab.reports()]).toEqual(['!', [expect.stringContaining('still be sent')]]);
    await reconnect();
    expect(sent()).toBe('a');
  });
});

it('keeps a queued write on screen when the first load after a reload is slower than it', async () => {
  const { tab, open, settle, server } = await openOffline('a');
  tab.close();
  server.isReachable = true;
  const next = open();
  next.watch();
  // The server reads the list before the write, and that answer comes last.
  await settle(/load \d+ answer/);
  await settle();
  expect([server.words, next.shown()]).toEqual([['a'], 'a']);
});
