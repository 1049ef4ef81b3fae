import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { build, type Rolldown } from 'vite';
import { beforeAll, onTestFinished, vi } from 'vitest';
import { buildAliases } from './vite-plugins';

/**
 * Builds the index.html in a folder as Vite builds an app: minified, with the package from dist/.
 * The function returned serves it until the test ends, on a new origin and so with empty storage.
 */
export function minifiedSite(root: string): () => Promise<string> {
  const files = new Map<string, string | Uint8Array>();

  beforeAll(async () => {
    // Vitest's own NODE_ENV would give a development build.
    vi.stubEnv('NODE_ENV', 'production');
    const { output } = (await build({
      root,
      configFile: false,
      logLevel: 'error',
      resolve: { alias: buildAliases },
      build: { write: false },
    }).finally(vi.unstubAllEnvs)) as Rolldown.RolldownOutput;
    for (const file of output) {
      files.set(`/${file.fileName}`, file.type === 'chunk' ? file.code : file.source);
    }
  });

  return async () => {
    const server = createServer(({ url = '' }, response) => {
      response.setHeader('content-type', url.endsWith('.js') ? 'text/javascript' : 'text/html');
      response.end(files.get(url) ?? files.get('/index.html'));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  };
}
