import { renderHook } from '@testing-library/react';
import { StrictMode, useLayoutEffect } from 'react';
import { cache, mutate, useCachePages, type PagesOptions } from 'react-keyed-cache';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { fakeClock } from '../support/clock';
import { deferred } from '../support/deferred';
import { cursors, failure, letterServer, text, type Page } from '../support/letters';
import { renderOutsideAct, until } from '../support/outside-act';
import { elapse, step, visibleText } from '../support/screen';

type Options = Partial<PagesOptions<Page, string>>;

const shout = (pages: Page[] = []) =>
  pages.map((page, index) => (index ? page : { ...page, rows: page.rows.toUpperCase() }));

describe.each([
  ['plain', false],
  ['in StrictMode', true],
])('useCachePages, %s', (_, reactStrictMode) => {
  beforeEach(fakeClock);

  async function setUp(options?: Options, pageCount = 1) {
    const server = letterServer();
    const hook = renderHook(
      (key: string) => useCachePages(key, server.load, { ...cursors, ...options }),
      { wrapper: Boundary, reactStrictMode, initialProps: 'letters' },
    );
    const controls = () => hook.result.current[1];
    const more = async (method: 'loadNext' | 'loadPrevious' = 'loadNext') => {
      await step(controls()[method]);
      await server.answerAll();
    };
    await server.answerAll();
    for (let count = 1; count < pageCount; count++) await more();
    const asked = () => server.requests.map(({ cursor }) => cursor).join('');
    return { ...hook, server, controls, more, asked, shown: () => text(hook.result.current[0]) };
  }

  it('loads page by page to the end, into one entry', async () => {
    const { server, controls, more, shown, asked, result } = await setUp();
    expect(controls()).toMatchObject({ hasNext: true, hasPrevious: false, isLoadingMore: false });
    await step(controls().loadNext);
    expect([shown(), controls().isLoadingMore]).toEqual(['ab', true]);
    await server.answerAll();
    for (let round = 0; round < 3; round++) await more();
    await more('loadPrevious');
    expect([shown(), asked()]).toEqual(['ab|cd|ef|gh', 'aceg']);
    expect(controls()).toMatchObject({ hasNext: false, isLoadingMore: false, error: undefined });
    expect(cache.entries().map(({ value }) => value)).toEqual([result.current[0]]);
  });

  it('loads one page for two quick calls, and resolves both when it lands', async () => {
    const { server, controls, shown, asked } = await setUp();
    const landed = vi.fn();
    await step(() => [1, 2].map(() => controls().loadNext().then(landed)));
    expect(landed).not.toHaveBeenCalled();
    await server.answerAll();
    expect([shown(), asked(), landed.mock.calls.length]).toEqual(['ab|cd', 'ac', 2]);
  });

  it('keeps the pages when the next fails, and can try again', async () => {
    const { server, controls, more, shown } = await setUp();
    await step(controls().loadNext);
    await step(server.fail);
    expect([shown(), visibleText()]).toEqual(['ab', '']);
    expect(controls()).toMatchObject({ error: failure, isLoadingMore: false, hasNext: true });
    await more();
    expect([shown(), controls().error]).toEqual(['ab|cd', undefined]);
  });

  it('asks again for a page whose cursor a write has moved meanwhile', async () => {
    const { server, controls, shown, asked } = await setUp({}, 2);
    await step(controls().loadNext);
    await step(() => cache.set<Page[]>('letters', (pages = []) => pages.slice(0, 1)));
    await server.answerAll();
    expect([shown(), asked()]).toEqual(['ab|cd', 'acec']);
  });

  it('retries only the page that failed', async () => {
    const { server, controls, shown, asked } = await setUp({ retry: 1, retryDelay: 10 });
    await step(controls().loadNext);
    await step(server.fail);
    await elapse(10);
    await server.answerAll();
    expect([shown(), asked()]).toEqual(['ab|cd', 'acc']);
  });

  it('repeats no row after a deletion, and swaps all pages at once', async () => {
    const { server, controls, shown } = await setUp({}, 3);
    server.letters = [...'acdefgh'];
    await step(controls().invalidate);
    await step(server.answer);
    await step(server.answer);
    expect([shown(), controls().isLoadingMore]).toEqual(['ab|cd|ef', false]);
    await step(server.answer);
    expect(shown()).toBe('ac|de|fg');
  });

  it('ends a reload where the list now ends, and keeps equal pages', async () => {
    const { server, shown, result } = await setUp({}, 3);
    const [first] = result.current[0];
    server.letters = [...'abc'];
    await step(() => cache.invalidate('letters'));
    await server.answerAll();
    expect(shown()).toBe('ab|c');
    expect(result.current[0][0]).toBe(first);
  });

  it('stops walking when the reload is aborted', async () => {
    const { server, asked, unmount, controls } = await setUp({}, 3);
    await step(controls().invalidate);
    await step(unmount);
    await server.answerAll();
    expect(asked()).toBe('acea');
  });

  it('holds at most maxPages in both directions, and reloads that window', async () => {
    const { server, controls, more, shown } = await setUp({ maxPages: 2 }, 4);
    expect([shown(), controls().hasPrevious]).toEqual(['ef|gh', true]);
    await more('loadPrevious');
    expect([shown(), controls().hasNext]).toEqual(['cd|ef', true]);
    server.letters = [...'abcefgh'];
    await step(controls().invalidate);
    await server.answerAll();
    expect(shown()).toBe('ce|fg');
  });

  it('reloads from the earliest page loaded', async () => {
    const { server, controls, more, shown } = await setUp({ first: 'e' });
    await more('loadPrevious');
    await step(controls().invalidate);
    await server.answerAll();
    expect(shown()).toBe('cd|ef');
  });

  it('loads both ends when both are asked for', async () => {
    const { server, controls, shown } = await setUp({ first: 'c' });
    await step(() => [controls().loadNext(), controls().loadPrevious()]);
    await server.answerAll();
    expect(shown()).toBe('ab|cd|ef');
  });

  it('keeps a write to page 1 when page 3 arrives', async () => {
    const { server, controls, shown } = await setUp({}, 2);
    await step(controls().loadNext);
    await step(() => cache.set<Page[]>('letters', shout));
    await server.answerAll();
    expect(shown()).toBe('AB|cd|ef');
  });

  it.each(['before', 'after'])('keeps an optimistic edit made %s loadNext', async (when) => {
    const { server, controls, shown } = await setUp({}, 2);
    const answer = deferred();
    if (when === 'after') await step(controls().loadNext);
    await step(() =>
      mutate(() => answer.promise, { optimistic: (draft) => draft.set<Page[]>('letters', shout) }),
    );
    if (when === 'before') await step(controls().loadNext);
    await server.answerAll();
    expect(shown()).toBe('AB|cd|ef');
    await step(() => answer.reject(failure));
    expect(shown()).toBe('ab|cd|ef');
  });

  it.each(['before', 'after'])('loses neither a reload nor a loadNext %s it', async (when) => {
    const { server, controls, shown } = await setUp({}, 2);
    if (when === 'before') await step(controls().loadNext);
    server.letters = [...'acdefgh'];
    await step(controls().invalidate);
    if (when === 'after') await step(controls().loadNext);
    await server.answerAll();
    expect([shown(), controls().isLoadingMore]).toEqual(['ac|de|fg', false]);
  });

  it('asks again for an outdated page, without a second reload', async () => {
    const { server, controls, shown, asked } = await setUp();
    await step(controls().loadNext);
    server.letters = [...'abcefgh'];
    await step(controls().invalidate);
    await server.answerAll();
    expect([shown(), asked()]).toEqual(['ab|ce', 'acac']);
  });

  it('adds a page under a steady stream of invalidations', async () => {
    const { server, controls, shown } = await setUp();
    await step(controls().loadNext);
    for (let round = 0; round < 20; round++) {
      await step(controls().invalidate);
      await step(server.answer);
    }
    expect(shown()).toBe('ab|cd');
    await server.answerAll();
    expect(shown()).toBe('ab|cd');
  });

  it('heeds the invalidation of a tag that only the page in flight brings', async () => {
    const tags = (pages: Page[]) => pages.map(({ rows }) => rows);
    const { server, controls, shown } = await setUp({ tags });
    await step(controls().loadNext);
    server.letters = [...'abcefgh'];
    await step(() => cache.invalidate({ tag: 'cd' }));
    await server.answerAll();
    expect(shown()).toBe('ab|ce');
  });

  it('shows a next page after an edit whose reload failed', async () => {
    const { server, more, shown } = await setUp();
    await step(() =>
      mutate(() => {}, { optimistic: (draft) => draft.set<Page[]>('letters', shout) }),
    );
    await step(server.fail);
    await more();
    expect(shown()).toBe('AB|cd');
  });

  it('keeps the failure at one end when the other end lands', async () => {
    const { server, controls, shown } = await setUp({ first: 'c' });
    await step(() => [controls().loadNext(), controls().loadPrevious()]);
    await step(server.fail);
    await server.answerAll();
    expect([shown(), controls().error]).toEqual(['ab|cd', failure]);
  });

  it('does not make old pages fresh by adding one', async () => {
    const { more, asked } = await setUp({ ttl: 100 });
    await elapse(60);
    await more();
    await elapse(40);
    expect(asked()).toBe('aca');
  });

  it.each([
    ['clear', () => cache.clear()],
    ['remove', () => cache.remove('letters')],
  ])('starts from the first page after %s, ignoring a late page', async (_, drop) => {
    const { server, controls, shown } = await setUp({ maxPages: 2 }, 3);
    const settled = vi.fn();
    await step(() => controls().loadNext().then(settled));
    const { signal } = server.requests.at(-1)!;
    await step(drop);
    expect([signal.aborted, settled.mock.calls.length]).toEqual([true, 1]);
    await server.answerAll();
    expect([shown(), controls().isLoadingMore]).toEqual(['ab', false]);
  });

  it.each(['cancel', 'unmount'])('aborts the next page on %s', async (how) => {
    const { server, controls, unmount } = await setUp();
    await step(controls().loadNext);
    await step(how === 'cancel' ? () => cache.cancel('letters') : unmount);
    expect(server.requests[1]!.signal.aborted).toBe(true);
    await server.answerAll();
    expect(text(cache.get<Page[]>('letters')!)).toBe('ab');
  });

  it('keeps each key to itself', async () => {
    const { server, controls, shown, rerender } = await setUp({}, 2);
    await step(controls().loadNext);
    await step(server.fail);
    rerender('other');
    await server.answerAll();
    expect([shown(), controls().error]).toEqual(['ab', undefined]);
    rerender('letters');
    expect(shown()).toBe('ab|cd');
  });

  it('goes on from pages that were written to the store', async () => {
    cache.set('letters', [{ rows: 'ab', next: 'c' }]);
    const { shown, asked } = await setUp({}, 2);
    expect([shown(), asked()]).toEqual(['ab|cd', 'c']);
  });

  it('keeps its identities until the contents change', async () => {
    const { result, rerender, more, controls } = await setUp();
    const before = result.current;
    rerender('letters');
    expect(result.current).toBe(before);
    await more();
    expect(result.current[0][0]).toBe(before[0][0]);
    for (const name of ['loadNext', 'loadPrevious', 'invalidate'] as const)
      expect(controls()[name]).toBe(before[1][name]);
  });
});

describe('useCachePages', () => {
  it('reads nothing for a null key', async () => {
    const load = vi.fn<() => Page>();
    const { result } = renderHook(() => useCachePages(null, load, cursors));
    await result.current[1].loadNext();
    expect(result.current).toMatchObject([undefined, { hasNext: false, isLoadingMore: false }]);
    expect(load).not.toHaveBeenCalled();
  });

  it.each([{ next: undefined }, { previous: 1 }, { maxPages: 0 }, { maxPages: 1.5 }, { ttl: -1 }])(
    'refuses %j',
    (wrong) => {
      silenceCaughtErrors();
      const options = { ...cursors, ...wrong } as typeof cursors;
      const attempt = () => renderHook(() => useCachePages('letters', vi.fn(), options));
      expect(attempt).toThrow(`"${Object.keys(wrong)[0]}"`);
    },
  );
});

it('outside act, an effect that asks for more whenever it can reaches the end', async () => {
  const server = letterServer();
  function Letters() {
    const [pages, { loadNext }] = useCachePages('letters', server.load, cursors);
    useLayoutEffect(() => void loadNext(), [pages, loadNext]);
    return text(pages);
  }
  const page = renderOutsideAct(
    <StrictMode>
      <Boundary>
        <Letters />
      </Boundary>
    </StrictMode>,
  );
  for (let count = 0; count < 4; count++) await until(server.answer);
  await page.shows('ab|cd|ef|gh');
  expect(server.requests).toHaveLength(4);
});

it('outside act, two readers share their pages and one request for more', async () => {
  const server = letterServer();
  function Letters() {
    const [pages, { loadNext, isLoadingMore }] = useCachePages('letters', server.load, cursors);
    return <button onClick={loadNext}>{text(pages) + (isLoadingMore ? '… ' : ' ')}</button>;
  }
  const page = renderOutsideAct(
    <StrictMode>
      <Boundary>
        <Letters />
        <Letters />
      </Boundary>
    </StrictMode>,
  );
  await until(server.answer);
  await page.shows('ab ab ');
  for (const button of page.container.querySelectorAll('button')) button.click();
  await page.shows('ab… ab… ');
  server.answer();
  await page.shows('ab|cd ab|cd ');
  expect(server.requests).toHaveLength(2);
});
