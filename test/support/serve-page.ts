import { build } from 'esbuild';
import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';

const HTML = '<!doctype html><meta charset="utf-8"><script type="module" src="/main.js"></script>';

/** Builds a page's script for production and serves it on loopback, with a backend at one path. */
export async function servePage(entryPoint: string, path: string, backend: RequestListener) {
  const { outputFiles } = await build({
    entryPoints: [entryPoint],
    tsconfig: resolve(import.meta.dirname, '../../tsconfig.json'),
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const server = createServer((request, response) => {
    if (request.url === path) return backend(request, response);
    const isScript = request.url === '/main.js';
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(isScript ? outputFiles[0].text : HTML);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
