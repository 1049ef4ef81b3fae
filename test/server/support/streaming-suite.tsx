import { createCache, useCache, CacheProvider, type CacheOptions } from 'react-keyed-cache';
import type { StreamOptions } from 'react-keyed-cache/server';
import { Suspense } from 'react';
import { describe, expect, it, vi } from 'vitest';
import { MINUTE } from '../../support/clock';
import { silenceLog } from '../../support/log';
import { manualLoader } from '../../support/loader';
import { openBrowser, until } from './browser';
import { Page, type Part } from './page';
import { manualBackend, type Render } from './render';

const A = 'a from the server';
const B = 'b from the server';
const a: Part = { name: 'a' };
const b: Part = { name: 'b' };

interface Setting {
  defaults?: CacheOptions;
  stream?: StreamOptions;
  clockOffset?: number;
  prefetch?: string;
}

/** Adds the tests of a page that streams from `render` to a browser. */
export function testStreaming(render: Render): void {
  /** Starts a render, and gives its shell to a browser whose app has not started yet. */
  async function visit(parts: Part[], { defaults, stream, clockOffset, prefetch }: Setting = {}) {
    const backend = manualBackend();
    const cache = createCache(defaults);
    const browser = openBrowser({ clockOffset });
    if (prefetch) void cache.prefetch(prefetch, () => backend.load(prefetch));
    const page = render(<Page parts={parts} load={backend.load} cache={cache} />, cache, stream);
    let delivered = 0;
    const deliver = () => {
      browser.receive(page.html.slice(delivered));
      delivered = page.html.length;
    };
    await until(() => expect(page.html).toContain('</main>'));
    deliver();

    return {
      ...browser,
      backend,
      page,
      serverCache: cache,
      start() {
        browser.app.hydrateStream(browser.app.cache);
        browser.render(parts);
      },
      /** Answers a load, and delivers the HTML that follows. */
      async stream(name: string) {
        backend.answer(name);
        await until(() => expect(page.html).toContain(`>${name} from the server<`));
        deliver();
      },
      async finish() {
        await page.ended;
        deliver();
        browser.endResponse();
      },
    };
  }

  describe.each(['value', 'all', 'pages'] as const)('a value streamed for the %s hook', (hook) => {
    // With no time to live, only the hold on a hydrated value prevents a second request.
    const parts = [a, b].map((part) => ({ ...part, hook, options: { ttl: 0 } }));

    it.each(['before', 'during', 'after'])(
      'is not loaded again if it comes %s hydration',
      async (when) => {
        const tab = await visit(parts);
        await tab.stream('a');
        if (when !== 'before') tab.start();
        if (when === 'after') await tab.shows([A, '…'], 1);
        tab.backend.answer('b');
        await tab.finish();
        if (when === 'before') tab.start();

        await tab.shows([A, B], 2);
        expect([tab.loads, tab.backend.loads]).toEqual([[], ['a', 'b']]);
      },
    );
  });

  describe('a stale value that a second part of the page reads later', () => {
    const stale = { ...a, options: { ttl: 0 } };

    async function hydrateInTurn(between: (tab: Awaited<ReturnType<typeof visit>>) => void) {
      const tab = await visit([stale, { ...stale, after: 'b' }]);
      await tab.stream('a');
      tab.start();
      await tab.shows([A, '…'], 1);
      between(tab);
      tab.backend.answer('b');
      await tab.finish();
      return tab;
    }

    it('is not loaded again', async () => {
      const tab = await hydrateInTurn(() => {});
      await tab.shows([A, A], 3);
      expect(tab.loads).toEqual([]);
    });

    it.each(['the user has acted', '20 seconds have passed'])('reloads once %s', async (what) => {
      const tab = await hydrateInTurn(({ skip, window }) =>
        what.includes('user') ? window.dispatchEvent(new window.Event('keydown')) : skip(20_000),
      );
      await tab.shows(['a from the browser', 'a from the browser'], 3);
      expect(tab.loads).toEqual(['a']);
    });
  });

  describe('a value that the server is still loading', () => {
    it('is awaited by a fetch in the browser', async () => {
      const tab = await visit([a]);
      tab.start();
      const load = vi.fn();
      const fetched = tab.app.cache.fetch('a', load);
      await tab.stream('a');

      expect(await fetched).toBe(A);
      expect(load).not.toHaveBeenCalled();
    });

    it('is loaded by the browser if the response is cut off', async () => {
      const tab = await visit([a]);
      tab.app.hydrateStream(tab.app.cache);
      const fetched = tab.app.cache.fetch('a', async () => 'own');
      tab.endResponse();

      expect(await fetched).toBe('own');
    });

    it('is loaded by the browser once the stream has been silent for 20 seconds', async () => {
      const tab = await visit([a]);
      const timers = vi.spyOn(tab.window, 'setTimeout');
      tab.app.hydrateStream(tab.app.cache);
      const fetched = tab.app.cache.fetch('a', async () => 'own');
      for (const [task, delay] of timers.mock.calls) if (delay === 20_000) task();

      expect(await fetched).toBe('own');
    });

    it('reaches useCacheState, for which the response stays open', async () => {
      const tab = await visit([{ ...a, hook: 'state' }], {
        prefetch: 'a',
        stream: { maxWait: MINUTE },
      });
      tab.start();
      await tab.shows(['loading'], 1);
      tab.backend.answer('a');
      await tab.finish();

      await tab.shows([A]);
      expect(tab.loads).toEqual([]);
    });

    it('keeps the response open no longer than maxWait', async () => {
      const tab = await visit([{ ...a, hook: 'state' }], {
        prefetch: 'a',
        stream: { maxWait: 10 },
      });
      tab.start();
      await tab.finish();

      await tab.shows(['a from the browser']);
    });

    it('does not keep the response open if nothing shows it', async () => {
      const tab = await visit([], { prefetch: 'a', stream: { maxWait: 10 * MINUTE } });

      expect(await tab.page.ended).toContain('</main>');
      expect(tab.backend.loads).toEqual(['a']);
    });
  });

  describe('the first render matches the HTML', () => {
    it.each(['before', 'after'])(
      'when a write comes %s the value, and the write stays',
      async (when) => {
        const tab = await visit([a]);
        if (when === 'before') tab.app.cache.set('a', 'written');
        tab.app.hydrateStream(tab.app.cache);
        await tab.stream('a');
        if (when === 'after') tab.app.cache.set('a', 'written');
        tab.render([a]);

        await tab.shows(['written'], 1);
        expect(tab.loads).toEqual([]);
      },
    );

    it('when storage comes first, and the older stored value gives way', async () => {
      const tab = await visit([a]);
      tab.app.attach(tab.app.cache, {}).restore([{ key: 'a', value: 'stored', age: 60 * MINUTE }]);
      tab.start();
      await tab.shellHydrated();
      await tab.stream('a');

      await tab.shows([A], 1);
    });

    it('when useCacheState showed as loading what has come since', async () => {
      const tab = await visit([{ ...a, hook: 'state' }, a]);
      await tab.stream('a');
      tab.start();

      await tab.shows([A, A], 2);
      expect(tab.loads).toEqual([]);
    });

    it('when the server changes a value that it has shown', async () => {
      const tab = await visit([a, { ...a, after: 'b' }]);
      await tab.stream('a');
      tab.serverCache.set('a', 'changed');
      tab.backend.answer('b');
      await tab.finish();
      tab.start();

      await tab.shows([A, A], 3);
    });
  });

  describe('what the browser does while a value is on its way', () => {
    describe.each([
      ['invalidate', ['a']],
      ['invalidate', [{ tag: 'late' }]],
      ['remove', ['a']],
      ['clear', []],
    ] as const)('%s %j', (method, args) => {
      it.each(['before', 'after'])('is not undone if it comes %s the app starts', async (when) => {
        const tab = await visit([{ ...a, options: { tags: () => ['late'] } }]);
        const act = () => (tab.app.cache[method] as (...args: unknown[]) => unknown)(...args);
        if (when === 'before') act();
        tab.start();
        await tab.shellHydrated();
        if (when === 'after') act();
        await tab.stream('a');

        await tab.shows(['a from the browser'], 1);
        expect(tab.loads).toEqual(['a']);
      });
    });
  });

  it.each([-60, 0, 60])(
    'keeps a value fresh as long with a clock %i minutes off',
    async (minutes) => {
      const tab = await visit([a], { clockOffset: minutes * MINUTE });
      await tab.stream('a');
      // Time that passes before the app starts counts too.
      tab.skip(5 * MINUTE);
      tab.app.hydrateStream(tab.app.cache);
      const read = () => tab.app.cache.fetch('a', () => 'reloaded', { ttl: 10 * MINUTE });

      tab.skip(4 * MINUTE);
      expect(await read()).toBe(A);
      tab.skip(MINUTE + 1);
      expect(await read()).toBe('reloaded');
    },
  );

  it('has the browser try a load that failed, and sends nothing of the error', async () => {
    const tab = await visit([a]);
    const error = new Error('password=secret');
    tab.start();
    tab.backend.fail('a', error);
    await tab.finish();

    await tab.shows(['a from the browser'], 1);
    expect([tab.page.errors, tab.backend.loads]).toEqual([[error], ['a']]);
    // React's development build reports the error in a script of its own, and then in the browser.
    const ours = tab.page.html.match(/<script>\(self\.__reactKeyedCache.*?<\/script>/g)!;
    expect(ours).toHaveLength(2);
    expect(ours.join()).not.toContain('secret');
    await until(() => expect(tab.errors).toEqual([expect.stringContaining('secret')]));
    tab.errors.length = 0;
  });

  it('keeps markup in keys and values as text', async () => {
    const text = `</script><script>app.hacked=1</script><!--<script>\u2028\u2029'"\\$&`;
    const tab = await visit([{ name: text }]);
    tab.backend.answer(text, text);
    await tab.finish();
    tab.start();

    await tab.shows([text], 1);
    expect(tab.loads).toEqual([]);
    expect(tab.app).not.toHaveProperty('hacked');
  });

  it('renders the private async form, which loads again in the browser', async () => {
    const tab = await visit([{ ...a, hook: 'private' }]);
    tab.backend.answer('a', 'a from the browser');
    await tab.finish();
    await tab.shows(['a from the browser']);
    tab.start();

    await until(() => expect(tab.app.cache.stats()).toMatchObject({ entries: 1, loads: 1 }));
    expect([tab.backend.loads, tab.loads]).toEqual([['a'], ['a']]);
    expect(tab.page.html).not.toContain('__reactKeyedCache');
  });

  it('says in development that hydrateStream was not called', async () => {
    const tab = await visit([a]);
    tab.render([a]);

    await until(() =>
      expect(tab.errors).toEqual([expect.stringContaining('hydrateStream(cache)')]),
    );
    tab.errors.length = 0;
  });

  it('sends only what the filter matches', async () => {
    const tab = await visit([a], { prefetch: 'session', stream: { filter: 'a' } });
    tab.backend.answer('session');
    await tab.stream('a');
    tab.start();

    await tab.shows([A], 1);
    expect(await tab.page.ended).not.toContain('session');
  });

  it.each(['onError', 'the console'])('names to %s a key that cannot travel', async (target) => {
    const onError = vi.fn();
    const report = target === 'onError' ? onError : silenceLog();
    const defaults = target === 'onError' ? { onError } : {};
    const tab = await visit([a], { prefetch: 'socket', defaults });
    tab.backend.answer('socket', { send() {} });
    await tab.stream('a');
    tab.start();

    await tab.shows([A], 1);
    expect(report).toHaveBeenCalledOnce();
    expect(String(report.mock.calls[0]![0])).toMatch(/\["socket"\] cannot be serialized.*send/);
    expect(await tab.app.cache.fetch('socket', () => 'own')).toBe('own');
  });

  it('aborts a prefetch when the response ends, and spares a load that has a caller', async () => {
    const { load, calls, call } = manualLoader();
    const cache = createCache();
    void cache.prefetch('unwanted', load);
    const fetched = cache.fetch('wanted', load);
    await render(<main />, cache).ended;

    await until(() => expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false]));
    call(1).resolve('answer');
    expect(await fetched).toBe('answer');
  });

  it.each(['abort', 'disconnect'] as const)('aborts the loads of a render on %s', async (way) => {
    const { load, calls, call } = manualLoader();
    const cache = createCache();
    const Reader = () => useCache('a', load)[0];
    const page = render(
      <CacheProvider cache={cache}>
        <main>
          <Suspense>
            <Reader />
          </Suspense>
        </main>
      </CacheProvider>,
      cache,
    );
    await until(() => expect(page.html).toContain('</main>'));
    page[way]();
    await page.ended;

    await until(() => expect(call(0).signal.aborted).toBe(true));
    await until(() => expect(String(page.errors[0])).toMatch(/abort|closed early/i));
    expect(calls).toHaveLength(1);
  });
}
