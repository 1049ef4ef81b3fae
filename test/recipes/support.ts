import { setupServer, type SetupServer } from 'msw/node';
import { afterAll, afterEach } from 'vitest';

/** Mocks HTTP from now until the file's tests end. `requests` holds the current test's paths. */
export function mockServer(): { server: SetupServer; requests: string[] } {
  const server = setupServer();
  const requests: string[] = [];
  server.events.on('request:start', ({ request }) => requests.push(new URL(request.url).pathname));
  server.listen({ onUnhandledRequest: 'error' });
  afterAll(() => server.close());
  afterEach(() => {
    server.resetHandlers();
    requests.length = 0;
  });
  return { server, requests };
}
