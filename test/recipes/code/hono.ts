import { Hono } from 'hono';
import { hc, parseResponse } from 'hono/client';
import { cached, loadContext } from 'react-keyed-cache';

// On the server. The browser's code imports only the type `App`.
export const app = new Hono().get('/api/users/:id', (c) =>
  c.json({ id: Number(c.req.param('id')), name: 'Ada' }),
);
export type App = typeof app;

// In the browser.
const client = hc<App>('/');

export const getUser = cached('user', (id: number) => {
  const init = { signal: loadContext().signal };
  return parseResponse(client.api.users[':id'].$get({ param: { id: String(id) } }, { init }));
});
