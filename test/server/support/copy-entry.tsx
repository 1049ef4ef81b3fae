// One whole copy of React and of the package, for a test that loads several.
import { Page } from './page';
import { renderToNode } from './render';

/** Streams a page that reads the key `me`. */
export function renderPage(load: () => Promise<string>) {
  return renderToNode(<Page parts={[{ name: 'me' }]} load={load} />);
}

(globalThis as { copies?: unknown[] }).copies?.push(renderPage);
