import { http, HttpResponse, type HttpHandler } from 'msw';
import type { Cell } from './cell';
import { refuse } from './responses';
import type { Conditions } from './types';

function untilResumed(conditions: Cell<Conditions>): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (conditions.get().isPaused) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = conditions.subscribe(check);
    check();
  });
}

/** Counts, delays and fails requests. Those it does not fail go on to the handlers after it. */
export function networkHandler(
  conditions: Cell<Conditions>,
  requestCount: Cell<number>,
): HttpHandler {
  return http.all('*/api/*', async ({ request }) => {
    requestCount.set(requestCount.get() + 1);
    await new Promise((resolve) => setTimeout(resolve, conditions.get().latency));
    await untilResumed(conditions);

    const { failure } = conditions.get();
    if (failure === 'unreachable') return HttpResponse.error();
    if (failure === 'all') return refuse(503, 'The server is having trouble.');
    if (failure === 'writes' && request.method !== 'GET') {
      return refuse(503, 'The server is refusing changes.');
    }
  });
}
