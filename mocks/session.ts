import { http, HttpResponse, type HttpHandler } from 'msw';
import type { Cell } from './cell';
import { refuse } from './responses';
import { USER, type Database } from './seed';

/** Signs in and out, and keeps a signed-out client from the handlers after these. */
export function sessionHandlers(database: Cell<Database>): HttpHandler[] {
  function become(user: string | null): Response {
    database.set({ ...database.get(), session: { user } });
    return HttpResponse.json({ user });
  }

  return [
    http.get('*/api/session', () => HttpResponse.json(database.get().session)),
    http.post('*/api/session', () => become(USER)),
    http.delete('*/api/session', () => become(null)),
    http.all('*/api/*', () => {
      if (!database.get().session.user) return refuse(401, 'You are signed out.');
    }),
  ];
}
