import { setupWorker } from 'msw/browser';
import { createBackend, type Backend } from './backend';
import { storedCell } from './cell';

/** Makes the page believe that it is offline for as long as the backend is unreachable. */
function mimicOffline({ conditions }: Backend): void {
  const isOnline = (): boolean => conditions.get().failure !== 'unreachable';
  let wasOnline = isOnline();
  Object.defineProperty(navigator, 'onLine', { get: isOnline });
  conditions.subscribe(() => {
    if (isOnline() === wasOnline) return;
    wasOnline = !wasOnline;
    window.dispatchEvent(new Event(wasOnline ? 'online' : 'offline'));
  });
}

/** Browsers stop the worker of idle tabs, and it restarts without its list of the tabs to serve. */
function rejoinWorkerOnActivity(): void {
  const rejoin = (): void => navigator.serviceWorker?.controller?.postMessage('MOCK_ACTIVATE');
  for (const type of ['focus', 'visibilitychange', 'storage']) {
    window.addEventListener(type, rejoin);
  }
}

/** Answers this page's requests from a service worker, with data that all tabs share. */
export async function startBackend(): Promise<Backend> {
  const backend = createBackend({ latency: 400, createCell: storedCell });
  mimicOffline(backend);
  rejoinWorkerOnActivity();
  await setupWorker(...backend.handlers).start({
    quiet: true,
    onUnhandledRequest: 'bypass',
    serviceWorker: { url: './mockServiceWorker.js' },
  });
  return backend;
}
