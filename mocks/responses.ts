import { HttpResponse } from 'msw';

/** An error response, with a message fit to show to the user. */
export function refuse(status: number, message: string): Response {
  return HttpResponse.json({ message }, { status });
}
