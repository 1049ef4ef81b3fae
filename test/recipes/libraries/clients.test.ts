import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { http, HttpResponse } from 'msw';
import { cache } from 'react-keyed-cache';
import { describe, expect, it } from 'vitest';
import { deferred } from '../../support/deferred';
import { until } from '../../support/outside-act';
import * as hono from '../code/hono';
import * as trpc from '../code/trpc';
import { mockServer } from '../support';

const { server, requests } = mockServer();
// openapi-fetch keeps the `fetch` that it finds when a client is made, so the mock comes first.
const openapi = await import('../code/openapi');

const user = { id: 7, name: 'Ada' };
const clients = [
  {
    name: 'tRPC',
    getUser: trpc.getUser,
    serve: (req: Request) =>
      fetchRequestHandler({ endpoint: '/api/trpc', req, router: trpc.router }),
  },
  { name: 'openapi-fetch', getUser: openapi.getUser, serve: () => HttpResponse.json(user) },
  { name: 'Hono', getUser: hono.getUser, serve: (request: Request) => hono.app.fetch(request) },
];

describe.each(clients)('$name', ({ getUser, serve }) => {
  it.each(['{ "message": "down" }', ''])('rejects a 500 of %j, and loads again', async (body) => {
    const headers = { 'content-type': 'application/json' };
    server.use(
      http.get('/api/*', () => new HttpResponse(body, { status: 500, headers }), { once: true }),
      http.get('/api/*', ({ request }) => serve(request)),
    );
    await expect(getUser(7)).rejects.toThrow();
    expect(cache.get(getUser.key(7))).toBeUndefined();
    expect([await getUser(7), await getUser(7)]).toEqual([user, user]);
    expect(requests).toHaveLength(2);
  });

  it('aborts the request of a load that is dropped', async () => {
    const arrived = deferred<Request>();
    server.use(
      http.get('/api/*', ({ request }) => (arrived.resolve(request), deferred<never>().promise)),
    );
    void getUser.prefetch(7);
    const request = await arrived.promise;
    expect(request.signal.aborted).toBe(false);
    cache.clear();
    await until(() => expect(request.signal.aborted).toBe(true));
  });
});
