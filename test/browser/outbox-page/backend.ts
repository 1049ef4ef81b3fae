import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';

/** A backend that keeps each user's words, and applies each idempotency key once. */
export function createBackend() {
  const backend = {
    /** Each write that has arrived, whatever became of it. */
    received: [] as Array<{ id: string; word: string; user: string }>,
    applied: new Map<string, { word: string; user: string }>(),
    /** Words that it refuses with a 422. */
    refused: new Set<string>(),
    /** Words that it applies and never answers, once. */
    unanswered: new Set<string>(),
    isReachable: true,
    /** The most writes that have been open at once. */
    mostAtOnce: 0,
    words: (owner = 'ann') =>
      [...backend.applied.values()].flatMap(({ word, user }) => (user === owner ? [word] : [])),
    sent: () => backend.received.map(({ word }) => word).join(),
    handle,
  };
  let openWrites = 0;

  async function handle(request: IncomingMessage, response: ServerResponse) {
    if (!backend.isReachable) return void request.socket.destroy();
    const user = request.headers.authorization!;
    const answer = (status: number, body: unknown = null) =>
      void response.writeHead(status, { 'cache-control': 'no-store' }).end(JSON.stringify(body));
    if (request.method === 'GET') return answer(200, backend.words(user));

    const id = String(request.headers['idempotency-key']);
    const word = await text(request);
    backend.received.push({ id, word, user });
    if (user === 'expired') return answer(401);
    if (backend.refused.has(word)) return answer(422);
    if (!backend.applied.has(id)) backend.applied.set(id, { word, user });

    backend.mostAtOnce = Math.max(backend.mostAtOnce, ++openWrites);
    if (backend.unanswered.delete(word)) return void response.on('close', () => openWrites--);
    // Long enough for a second sender to overlap.
    setTimeout(() => (openWrites--, answer(200)), 10);
  }
  return backend;
}
