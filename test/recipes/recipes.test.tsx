import { http, HttpResponse, ws } from 'msw';
import { readdirSync, readFileSync } from 'node:fs';
import { useState } from 'react';
import { cache } from 'react-keyed-cache';
import { afterEach, expect, it, onTestFinished } from 'vitest';
import { Boundary, silenceCaughtErrors } from '../support/boundary';
import { watch } from '../support/counter';
import { versionLoader } from '../support/loader';
import { renderOutsideAct, until, type LiveRoot } from '../support/outside-act';
import { getProduct, ProductName } from './code/batching';
import { Inbox } from './code/logout';
import { followChanges } from './code/sockets';
import { mockServer } from './support';

const { server, requests } = mockServer();
let page: LiveRoot | undefined;
// Before the store is cleared, or its readers would send requests into the next test.
afterEach(() => page?.unmount());

it('the pages show exactly the files that are tested here', () => {
  const pages = readdirSync('docs').filter((name) => name.startsWith('recipes'));
  const markdown = pages.map((name) => readFileSync(`docs/${name}`, 'utf8')).join('');
  const samples = [...markdown.matchAll(/^```tsx?\n([^]*?)^```$/gm)].map(([, code]) => code);
  const folder = 'test/recipes/code';
  const files = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
  expect(samples.sort()).toEqual(files.sort());
});

/** Shows the products with these ids. The server has none below 0. */
function showProducts(ids: number[]) {
  server.use(
    http.get('/api/products', ({ request }) => {
      const asked = new URL(request.url).searchParams.get('ids')!.split(',').map(Number);
      return HttpResponse.json(asked.filter((id) => id >= 0).map((id) => ({ id, name: `p${id}` })));
    }),
  );
  return (page = renderOutsideAct(
    ids.map((id) => (
      <Boundary key={id}>
        <ProductName id={id} />
      </Boundary>
    )),
  ));
}

it('250 reads make three requests, and so does reloading them', async () => {
  const ids = Array.from({ length: 250 }, (_, id) => id);
  await showProducts(ids).shows(ids.map((id) => `p${id}`).join(''));
  expect(requests).toHaveLength(3);
  await until(() => expect(cache.entries((_, info) => info.readers > 0)).toHaveLength(250));
  await getProduct.invalidate();
  expect(requests).toHaveLength(6);
});

it('an id that is missing from a batch fails only its reader', async () => {
  silenceCaughtErrors();
  await showProducts([1, -1, 2]).shows('p1failed: No product -1p2');
  expect(requests).toHaveLength(1);
});

it('a socket reloads what its messages name, and everything when it reconnects', async () => {
  const url = 'ws://localhost/changes';
  const clients: { send: (data: string) => void; close: () => void }[] = [];
  server.use(ws.link(url).addEventListener('connection', ({ client }) => clients.push(client)));
  await Promise.all([1, 2].map((id) => cache.fetch(['task', id], versionLoader())));
  const shown = [watch(['task', 1]), watch(['task', 2])];
  const reaches = (...versions: string[]) =>
    until(() => expect(shown.map((values) => values.at(-1))).toEqual(versions));

  onTestFinished(followChanges(url, 1));
  await reaches('v2', 'v2');
  clients[0]!.send('{ "ping": true }');
  clients[0]!.send('{ "changed": ["task", 1] }');
  await reaches('v3', 'v2');
  clients[0]!.close();
  await reaches('v4', 'v3');
});

it('each locale has its entry, and a logout leaves none and loads nothing', async () => {
  server.use(
    http.get('/api/users/1/inbox', ({ request }) =>
      HttpResponse.text(`${new URL(request.url).searchParams.get('locale')} `),
    ),
    http.delete('/api/session', () => new HttpResponse(null, { status: 204 })),
  );
  function App({ locale }: { locale: string }) {
    const [isSignedIn, setIsSignedIn] = useState(true);
    if (!isSignedIn) return 'signed out';
    return (
      <Boundary>
        <Inbox userId={1} locale={locale} onSignedOut={() => setIsSignedIn(false)} />
      </Boundary>
    );
  }
  page = renderOutsideAct(null);
  for (const locale of ['en', 'fr', 'en']) {
    page.render(<App locale={locale} />);
    await page.shows(`${locale} Sign out`);
  }
  page.click();
  await page.shows('signed out');
  await until(() => expect(cache.entries()).toEqual([]));
  expect(cache.stats().loads).toBe(0);
  expect(requests).toEqual(['/api/users/1/inbox', '/api/users/1/inbox', '/api/session']);
});
