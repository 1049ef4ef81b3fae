import { http, HttpResponse } from 'msw';
import { cache } from 'react-keyed-cache';
import { beforeEach, expect, it } from 'vitest';
import { deferred } from '../../support/deferred';
import { getInvoice } from '../code/token';
import { mockServer } from '../support';

const { server, requests } = mockServer();
const refreshes = () => requests.filter((path) => path === '/api/token').length;
let generation = 0;
let slow: ReturnType<typeof deferred<void>>;

// Each test begins with an expired token. The answer for invoice 3 waits for `slow`.
beforeEach(() => {
  const token = `token${++generation}`;
  slow = deferred();
  server.use(
    http.post('/api/token', () => HttpResponse.text(token)),
    http.get('/api/invoices/:id', async ({ request, params }) => {
      if (params.id === '3') await slow.promise;
      const status = request.headers.get('Authorization') === `Bearer ${token}` ? 200 : 401;
      return HttpResponse.json({ total: Number(params.id) }, { status });
    }),
  );
});

it('refreshes once for early and late 401s, and keeps other entries', async () => {
  cache.set('other', 'kept');
  const late = getInvoice(3);
  expect(await Promise.all([getInvoice(1), getInvoice(2)])).toEqual([{ total: 1 }, { total: 2 }]);
  slow.resolve();
  expect(await late).toEqual({ total: 3 });
  expect([refreshes(), cache.get('other')]).toEqual([1, 'kept']);
});

it('fails the load when the refresh fails, and refreshes again for the next', async () => {
  server.use(http.post('/api/token', () => HttpResponse.text('', { status: 503 }), { once: true }));
  await expect(getInvoice(1)).rejects.toThrow('Token: status 503');
  expect(await getInvoice(1)).toEqual({ total: 1 });
});

it('gives up when the new token is refused too', async () => {
  server.use(http.post('/api/token', () => HttpResponse.text('wrong')));
  await expect(getInvoice(1)).rejects.toThrow('status 401');
  expect(requests).toEqual(['/api/invoices/1', '/api/token', '/api/invoices/1']);
});
