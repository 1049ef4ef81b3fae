import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { renderToPipeableStream } from 'react-dom/server';
import { cache, createCache } from 'react-keyed-cache';
import { injectIntoWritable, runWithCache } from 'react-keyed-cache/server';
import { answer, userOf } from '../../notes-backend/backend';
import { App } from './App';
import { loadRoute } from './data';

const ASSET_TYPES = new Map([
  ['/client.js', 'text/javascript'],
  ['/client.css', 'text/css'],
]);

function fail(response: ServerResponse, error: unknown): void {
  console.error(error);
  response.writeHead(500).end('Something went wrong');
}

async function servePage(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const user = userOf(request.headers.cookie);
  const nonce = randomBytes(16).toString('base64');
  await loadRoute(user);

  const { pipe } = renderToPipeableStream(<App user={user} />, {
    nonce,
    bootstrapModules: ['/client.js'],
    onShellReady(): void {
      response.writeHead(200, {
        'content-type': 'text/html; charset=utf-8',
        'content-security-policy': `default-src 'self'; img-src data:; script-src 'nonce-${nonce}'`,
      });
      // Inside `runWithCache`, `cache` is this request's store.
      pipe(injectIntoWritable(cache, response, { nonce }));
    },
    onShellError: (error) => fail(response, error),
  });
}

async function serveBackend(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const init = { method: request.method, body: (await text(request)) || undefined };
  const result = await answer(new Request(`http://localhost${request.url}`, init));
  response.writeHead(result.status, [...result.headers].flat()).end(await result.text());
}

async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { url = '/' } = request;
  const type = ASSET_TYPES.get(url);
  if (url === '/') return runWithCache(createCache(), () => servePage(request, response));
  if (!type) return serveBackend(request, response);
  const asset = await readFile(new URL(`.${url}`, import.meta.url));
  response.writeHead(200, { 'content-type': type }).end(asset);
}

const server = createServer((request, response) => {
  serve(request, response).catch((error: unknown) => fail(response, error));
});
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  process.env.PORT = String((server.address() as AddressInfo).port);
  console.log(`Serving http://127.0.0.1:${process.env.PORT}`);
});
