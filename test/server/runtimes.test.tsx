import { createRequire } from 'node:module';
import { join } from 'node:path';
import { cache, cached, createCache } from 'react-keyed-cache';
import { runWithCache } from 'react-keyed-cache/server';
import { expect, it, vi } from 'vitest';
import { deferred } from '../support/deferred';
import { bundle } from '../support/program';
import type { renderPage } from './support/copy-entry';
import { Page } from './support/page';
import { renderToNode } from './support/render';

// As on Node before 20.16, the package finds no AsyncLocalStorage when it loads.
vi.hoisted(() => Reflect.deleteProperty(process, 'getBuiltinModule'));

it("without AsyncLocalStorage a loader's first calls are scoped, and runWithCache brings it", async () => {
  const load = () => cached('inner', async () => 'nested')();
  expect(await renderToNode(<Page parts={[{ name: 'a' }]} load={load} />).ended).toContain(
    'nested',
  );
  expect(cache.entries()).toEqual([]);

  const own = createCache();
  await runWithCache(own, () => Promise.resolve().then(load));
  expect([own.get('inner'), cache.entries()]).toEqual(['nested', []]);
});

it('two copies of React in one process keep their requests apart', async () => {
  const script = await bundle(join(import.meta.dirname, 'support/copy-entry.tsx'), 'node', {
    react: process.env.REACT_MAJOR === '18' ? 18 : 19,
  });
  const copies: Array<typeof renderPage> = [];
  vi.stubGlobal('copies', copies);
  const run = () => new Function('require', 'module', script)(createRequire(import.meta.url), {});
  run();
  run();
  vi.unstubAllGlobals();

  const answer = deferred<string>();
  const first = copies[0]!(() => answer.promise);
  await vi.waitFor(() => expect(first.html).toContain('</main>'), 15_000);
  const second = await copies[1]!(async () => 'user-2').ended;
  answer.resolve('user-1');

  expect([await first.ended, second].map((html) => html.match(/user-\d/g))).toEqual([
    ['user-1'],
    ['user-2'],
  ]);
});
