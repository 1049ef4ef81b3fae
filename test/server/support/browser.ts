import { join } from 'node:path';
// @ts-expect-error jsdom has no types of its own
import { JSDOM, VirtualConsole } from 'jsdom';
import type { Snapshot } from 'react-keyed-cache';
import { expect, onTestFinished, vi } from 'vitest';
import { bundle } from '../../support/program';
import type { App } from './browser-entry';
import type { Part } from './page';

const script = await bundle(join(import.meta.dirname, 'browser-entry.tsx'), 'browser', {
  mode: 'development',
  react: process.env.REACT_MAJOR === '18' ? 18 : 19,
});

/** Waits until an assertion passes, with patience enough for a busy machine. */
export function until(assertion: () => void): Promise<void> {
  return vi.waitFor(assertion, { timeout: 15_000, interval: 5 });
}

/** Opens a page that is still being received. Anything left in `errors` at the end fails the test. */
export function openBrowser({ clockOffset = 0 } = {}) {
  const errors: string[] = [];
  const noteError = (error: unknown) => void errors.push(String(error));
  const virtualConsole = new VirtualConsole().on('error', noteError).on('jsdomError', noteError);
  const { window } = new JSDOM('<div id="root"></div>', {
    runScripts: 'dangerously',
    pretendToBeVisual: true,
    virtualConsole,
  });
  const document: Document = window.document;
  const root = document.getElementById('root')!;
  onTestFinished(() => {
    window.close();
    expect(errors).toEqual([]);
  });

  let readyState = 'loading';
  let skipped = 0;
  Object.defineProperty(document, 'readyState', { get: () => readyState });
  // jsdom has finished with its own empty page, and says so, while ours is still coming.
  for (const type of ['readystatechange', 'DOMContentLoaded']) {
    const hush = (event: Event) => readyState === 'loading' && event.stopImmediatePropagation();
    window.addEventListener(type, hush, true);
  }
  const readUptime = window.performance.now.bind(window.performance);
  window.performance.now = () => readUptime() + skipped;
  window.Date.now = () => Date.now() + clockOffset + skipped;
  window.eval(script);

  const app: App = window.app;
  const loads: string[] = [];
  const load = async (name: string) => {
    loads.push(name);
    return `${name} from the browser`;
  };
  const paragraphs = () => [...root.querySelectorAll('main p')];

  return {
    window,
    app,
    errors,
    /** The keys that the browser has loaded for itself. */
    loads,
    /** Adds HTML to the page and runs its scripts in order, as a parser would. */
    receive(html: string): void {
      const template = document.createElement('template');
      template.innerHTML = html;
      for (const node of [...template.content.childNodes]) {
        const scripts =
          node.nodeType === 1 ? [node, ...(node as Element).querySelectorAll('script')] : [];
        root.append(node);
        for (const inert of scripts.filter(({ nodeName }) => nodeName === 'SCRIPT')) {
          const live = document.createElement('script');
          live.textContent = inert.textContent;
          inert.replaceWith(live);
        }
      }
    },
    endResponse(): void {
      readyState = 'interactive';
      document.dispatchEvent(new window.Event('readystatechange'));
    },
    /** Moves both of the browser's clocks, without running timers. */
    skip: (milliseconds: number) => void (skipped += milliseconds),
    render: (parts: Part[], snapshot?: Snapshot) =>
      app.render({ parts, load, snapshot }, noteError),
    /** Waits until the shell is hydrated. */
    shellHydrated: () =>
      until(() => expect(Object.keys(root.querySelector('main')!)).not.toEqual([])),
    /** Waits until the paragraphs show these texts, and this many components have mounted. */
    shows: (texts: string[], readers = 0) =>
      until(() => {
        expect(paragraphs().map(({ textContent }) => textContent)).toEqual(texts);
        const mounted = app.cache.entries().reduce((sum, entry) => sum + entry.readers, 0);
        expect(mounted).toBeGreaterThanOrEqual(readers);
      }),
  };
}
