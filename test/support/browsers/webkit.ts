// Playwright drives only its own build of WebKit, so this speaks plain WebDriver to the system's.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { vi } from 'vitest';
import { findProgram } from '../find-program';
import type { Driver, DriverTab } from './types';

type Send = <Value>(method: string, path: string, body?: object) => Promise<Value>;

async function findFreePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function connect(base: string): Send {
  return async (method, path, body) => {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error}: ${value.message}`);
    return value;
  };
}

function tabOpener(send: Send): () => Promise<DriverTab> {
  // A session has one current window, so a command and the switch before it must not be parted.
  let queue: Promise<unknown> = Promise.resolve();
  function inWindow<Value>(handle: string, ...command: Parameters<Send>): Promise<Value> {
    const result = queue
      .then(() => send('POST', '/window', { handle }))
      .then(() => send<Value>(...command));
    queue = result.catch(() => {});
    return result;
  }
  // Stays open, since closing the last window ends the session.
  const first = send<string>('GET', '/window');

  return async () => {
    const { handle } = await inWindow<{ handle: string }>(await first, 'POST', '/window/new', {
      type: 'window',
    });
    return {
      evaluate: (expression) =>
        inWindow(handle, 'POST', '/execute/sync', { script: `return ${expression}`, args: [] }),
      goto: (url) => inWindow(handle, 'POST', '/url', { url }),
      reload: () => inWindow(handle, 'POST', '/refresh', {}),
      close: () => inWindow(handle, 'DELETE', '/window'),
    };
  };
}

/** Starts WebKitGTK on a virtual display. The caller closes it. */
export async function launchWebKit(): Promise<Driver> {
  const port = await findFreePort();
  const driver = findProgram('WEBKIT_DRIVER_PATH', 'WebKitWebDriver');
  // In a process group of its own, so that the display and the browser end with it.
  const child = spawn('xvfb-run', ['-a', driver, `--port=${port}`, '--host=127.0.0.1'], {
    detached: true,
    stdio: 'ignore',
    // Drawing through OpenGL without a GPU takes most of a core.
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: '1' },
  });
  await once(child, 'spawn');
  const stop = () => child.exitCode === null && process.kill(-child.pid!);

  try {
    const base = `http://127.0.0.1:${port}`;
    await vi.waitFor(() => fetch(`${base}/status`), { timeout: 60_000, interval: 100 });
    const { sessionId } = await connect(base)<{ sessionId: string }>('POST', '/session', {
      capabilities: {},
    });
    const send = connect(`${base}/session/${sessionId}`);
    return { newPage: tabOpener(send), close: () => send('DELETE', '').finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
