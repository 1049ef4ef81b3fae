import { renderToString } from 'react-dom/server';
import { createCache, dehydrate, serializeSnapshot, type Snapshot } from 'react-keyed-cache';
import { describe, expect, it, vi } from 'vitest';
import { deferred } from '../support/deferred';
import { openBrowser, until } from './support/browser';
import { Page, type Part } from './support/page';
import { manualBackend, renderToNode } from './support/render';

const a: Part = { name: 'a', options: { ttl: 0, gcTime: 0 } };
const state: Part = { ...a, hook: 'state' };

function snapshotOf(value: string) {
  const source = createCache();
  source.set('a', value);
  return dehydrate(source);
}

/** Gives a browser the HTML of a page whose data is all in a snapshot. */
function visit(parts: Part[], snapshot: Snapshot) {
  const backend = manualBackend();
  const tab = openBrowser();
  tab.receive(renderToString(<Page parts={parts} load={backend.load} snapshot={snapshot} />));
  expect(backend.loads).toEqual([]);
  return { ...tab, snapshot: tab.app.parseSnapshot(serializeSnapshot(snapshot)) };
}

describe('a snapshot of values', () => {
  it.each(['HydrateCache', 'hydrate'])('hydrates through %s with no request', async (way) => {
    const tab = visit([a, state], snapshotOf('sent'));
    if (way === 'hydrate') tab.app.hydrate(tab.app.cache, tab.snapshot);
    tab.render([a, state], way === 'hydrate' ? undefined : tab.snapshot);

    await tab.shows(['sent', 'sent'], 2);
    expect(tab.loads).toEqual([]);
  });

  it('matches the HTML, and then shows a write that came before hydration', async () => {
    const tab = visit([{ name: 'a' }], snapshotOf('sent'));
    tab.app.cache.set('a', 'written');
    tab.skip(1000);
    tab.render([{ name: 'a' }], tab.snapshot);

    await tab.shows(['written'], 1);
  });

  it('loses no invalidation that came before hydration', async () => {
    const tab = visit([{ name: 'a' }], snapshotOf('sent'));
    void tab.app.invalidate('a');
    tab.render([{ name: 'a' }], tab.snapshot);

    await tab.shows(['a from the browser'], 1);
  });

  it('updates mounted readers on a navigation, and undoes no edit on going back', async () => {
    const parts = [{ name: 'a' }];
    const tab = visit(parts, snapshotOf('first page'));
    tab.render(parts, tab.snapshot);
    await tab.shows(['first page'], 1);
    tab.skip(1000);
    tab.render(parts, snapshotOf('second page'));
    await tab.shows(['second page']);

    tab.app.cache.set('a', 'edited');
    tab.skip(1000);
    tab.render([...parts, ...parts], { ...tab.snapshot });
    await tab.shows(['edited', 'edited'], 2);
    expect(tab.loads).toEqual([]);
  });

  it('taken after the render gives the browser what was shown, then what is newest', async () => {
    const cache = createCache();
    const parts: Part[] = [{ name: 'a' }, { name: 'b', hook: 'state' }];
    const tab = openBrowser();
    cache.set('a', 'shown');
    tab.receive(renderToString(<Page parts={parts} load={manualBackend().load} cache={cache} />));
    cache.set('a', 'newest');
    cache.set('b', 'late');
    tab.render(parts, tab.app.parseSnapshot(serializeSnapshot(dehydrate(cache))));

    await tab.shows(['newest', 'late'], 2);
    expect(tab.loads).toEqual([]);
  });

  it('that is damaged fails the render', () => {
    const page = <Page parts={[]} load={String} snapshot={{ version: 9 } as Snapshot} />;

    expect(() => renderToString(page)).toThrow(/format version 9/);
  });
});

describe.each(['value', 'promise'])('a navigation that brings a %s', (form) => {
  const parts = [{ name: 'a' }];
  const RELOADED = 'a from the browser';

  async function openPage() {
    const tab = visit(parts, snapshotOf('first page'));
    tab.render(parts, tab.snapshot);
    await tab.shows(['first page'], 1);
    tab.skip(1000);
    const seen: unknown[] = [];
    tab.app.cache.subscribe(({ type }) => type === 'set' && seen.push(tab.app.cache.get('a')));

    /** Lets a page arrive, whose second reader shows that it has rendered. */
    async function arrive(value: string, after: number, expected: string) {
      const { entries, ...rest } = snapshotOf(value);
      const pending = [{ key: ['a'], promise: Promise.resolve(entries[0]!) }];
      const content = form === 'value' ? { entries } : { entries: [], pending };
      tab.skip(after);
      tab.render([...parts, ...parts], { ...rest, ...content });
      await tab.shows([expected, expected], 2);
      await until(() => expect(tab.app.cache.entries()[0]).toMatchObject({ isLoading: false }));
      await tab.shows([expected, expected]);
    }
    return { ...tab, seen, arrive };
  }

  it.each(['invalidate', 'remove', 'clear'] as const)(
    'does not undo a call of %s made while it was on its way',
    async (call) => {
      const tab = await openPage();
      void tab.app.cache[call]('a');
      await tab.shows([RELOADED]);
      await tab.arrive('outdated', 2500, RELOADED);
      expect(tab.seen).toEqual([]);
    },
  );

  it('does not replace a recent write, but has the backend decide between them', async () => {
    const tab = await openPage();
    tab.app.cache.set('a', 'edited');
    await tab.arrive('outdated', 2500, RELOADED);
    expect([tab.seen, tab.loads]).toEqual([['edited'], ['a']]);
  });

  it('is doubted for 30 seconds after an edit, which the deciding loads do not prolong', async () => {
    const tab = await openPage();
    tab.app.cache.set('a', 'edited');
    await tab.arrive('first poll', 1000, RELOADED);
    await tab.arrive('second poll', 10_000, RELOADED);
    await until(() => expect(tab.loads).toEqual(['a', 'a']));
    await tab.arrive('third poll', 20_000, 'third poll');
    expect([tab.seen, tab.loads]).toEqual([
      ['edited', 'third poll'],
      ['a', 'a'],
    ]);
  });

  it('does not replace a write from the very millisecond of the last page', async () => {
    const tab = await openPage();
    const now = tab.window.Date.now();
    const clock = vi.spyOn(tab.window.Date, 'now').mockReturnValue(now);
    tab.app.hydrate(tab.app.cache, {
      ...snapshotOf(''),
      entries: [{ key: ['a'], value: 'last page', age: 0 }],
    });
    tab.app.cache.set('a', 'edited');
    clock.mockRestore();
    await tab.arrive('outdated', 2500, RELOADED);
    expect(tab.seen).toEqual(['last page', 'edited']);
  });

  it('costs no request where it agrees with a recent reload', async () => {
    const tab = await openPage();
    await tab.app.invalidate('a');
    await tab.arrive(RELOADED, 2500, RELOADED);
    expect(tab.loads).toEqual(['a']);
  });

  it.each(['invalidate', 'clear'] as const)(
    'is not taken for fresh after a recent %s of a key that had no reader',
    async (call) => {
      const tab = await openPage();
      tab.render([]);
      await until(() => expect(tab.app.cache.entries()[0]).toMatchObject({ readers: 0 }));
      tab.app.cache.remove('a');
      tab.skip(31_000);
      void tab.app.cache[call]('a');
      await tab.arrive('outdated', 2500, RELOADED);
      expect(tab.seen).toEqual(call === 'clear' ? [] : ['outdated']);
    },
  );

  it('does not replace the reload that an earlier outdated page caused', async () => {
    const tab = await openPage();
    tab.render([]);
    await until(() => expect(tab.app.cache.entries()[0]).toMatchObject({ readers: 0 }));
    tab.app.cache.remove('a');
    tab.skip(31_000);
    void tab.app.invalidate('a');
    await tab.arrive('outdated', 1000, RELOADED);
    await tab.arrive('outdated too', 1000, RELOADED);
    await until(() => expect(tab.loads).toEqual(['a', 'a']));
    expect(tab.seen).toEqual(['outdated']);
  });

  it('is believed 30 seconds after the last change, however many there were', async () => {
    const tab = await openPage();
    tab.app.cache.clear();
    for (let id = 0; id < 250; id++) void tab.app.invalidate(['other', id]);
    await tab.shows([RELOADED]);
    tab.skip(31_000);
    for (let id = 0; id < 40; id++) void tab.app.invalidate(['other', id]);
    await tab.arrive('second page', 0, 'second page');
    expect(tab.loads).toEqual(['a']);
  });
});

describe('a stale value whose readers have left the first page', () => {
  const parts = [{ name: 'a', options: { ttl: 0 } }];

  async function leavePage() {
    const tab = visit(parts, snapshotOf('sent'));
    tab.render(parts, tab.snapshot);
    await tab.shows(['sent'], 1);
    tab.render([]);
    await until(() => expect(tab.app.cache.entries()[0]).toMatchObject({ readers: 0 }));
    return tab;
  }

  it('reloads for its next reader', async () => {
    const tab = await leavePage();
    tab.render(parts);
    await tab.shows(['a from the browser'], 1);
  });

  it('does not reload if a navigation confirms a recent edit', async () => {
    const tab = await leavePage();
    tab.app.cache.set('a', 'edited');
    tab.skip(1000);
    tab.render(parts, snapshotOf('edited'));
    await tab.shows(['edited'], 1);
    expect(tab.loads).toEqual([]);
  });
});

describe('a snapshot with a pending load', () => {
  /** Stands in for a Server Component: both renders get the load, the browser's when `arrive` says. */
  function handOver(parts: Part[]) {
    const [upstream, backend] = [manualBackend(), manualBackend()];
    const [source, cache] = [createCache(), createCache()];
    void source.prefetch('a', () => upstream.load('a'));
    const snapshot = dehydrate(source);
    const arrival = deferred();
    const pending = snapshot.pending!.map(({ key, promise }) => ({
      key,
      promise: arrival.promise.then(() => promise),
    }));
    const element = <Page parts={parts} load={backend.load} cache={cache} snapshot={snapshot} />;
    const page = renderToNode(element, cache);
    return { upstream, backend, page, arrive: arrival.resolve, snapshot: { ...snapshot, pending } };
  }

  it.each(['before', 'after'])('is loaded once if it resolves %s hydration', async (when) => {
    const { upstream, backend, page, arrive, snapshot } = handOver([state, a]);
    const tab = openBrowser();
    upstream.answer('a', 'sent');
    tab.receive(await page.ended);
    if (when === 'before') arrive();
    tab.render([state, a], snapshot);
    if (when === 'after') await tab.shows(['loading', 'sent'], 1);
    arrive();

    await tab.shows(['sent', 'sent'], 2);
    expect([upstream.loads, backend.loads, tab.loads]).toEqual([['a'], [], []]);
    // The snapshot takes the value to the browser, so the stream does not repeat it.
    expect(page.html).not.toContain('__reactKeyedCache');
  });

  it('matches the HTML when a write overtakes it', async () => {
    const parts = [{ name: 'a' }];
    const { upstream, page, arrive, snapshot } = handOver(parts);
    const tab = openBrowser();
    upstream.answer('a', 'sent');
    tab.receive(await page.ended);
    await tab.shows(['sent']);
    tab.app.cache.set('a', 'written');
    tab.render(parts, snapshot);
    await tab.shellHydrated();
    arrive();

    await tab.shows(['written'], 1);
  });

  it('that fails is loaded by the server render, whose value then streams', async () => {
    const { upstream, backend, page, arrive, snapshot } = handOver([a]);
    const tab = openBrowser();
    await until(() => expect(page.html).toContain('</main>'));
    upstream.fail('a', new Error('refused'));
    backend.answer('a', 'second try');
    tab.receive(await page.ended);
    tab.app.hydrateStream(tab.app.cache);
    tab.render([a], snapshot);
    arrive();

    await tab.shows(['second try'], 1);
    expect([backend.loads, tab.loads]).toEqual([['a'], []]);
  });
});
