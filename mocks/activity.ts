import { http, HttpResponse, type HttpHandler } from 'msw';
import type { Cell } from './cell';
import type { Database } from './seed';
import type { ActivityPage } from './types';

const PAGE_SIZE = 5;

/** Serves the activity in pages. `?cursor=` is the id of the page's first item. */
export function activityHandler(database: Cell<Database>): HttpHandler {
  return http.get('*/api/activity', ({ request }) => {
    const cursor = Number(new URL(request.url).searchParams.get('cursor') ?? Infinity);
    const remaining = database.get().activity.filter((item) => item.id <= cursor);
    return HttpResponse.json<ActivityPage>({
      items: remaining.slice(0, PAGE_SIZE),
      next: remaining[PAGE_SIZE]?.id ?? null,
    });
  });
}
