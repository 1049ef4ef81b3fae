import { defer, soon } from '../data/deferred';
import { abortUncalledLoads } from '../requests/ending';
import { fitForServer } from '../requests/request';
import { checkCacheable, type SnapshotOptions } from '../snapshots/dehydrate';
import type { Store } from '../store/state';
import type { Filter } from '../store/types';
import { createCollector } from './collector';
import { createHtmlScanner } from './html-scanner';

/** How a request's values travel with its HTML. */
export interface StreamOptions extends SnapshotOptions {
  /** The page's Content Security Policy nonce, put on each script. */
  nonce?: string;
  /** Which entries travel. Default: all that have a key. */
  filter?: Filter;
  /** Milliseconds to stay open, once React has finished, for values shown as loading. Default: 5,000. */
  maxWait?: number;
}

/** Passes HTML on, with scripts that carry a store's values ahead of the HTML that shows them. */
export interface Injector {
  write(chunk: Uint8Array | string): void;
  /** Calls a function now, or once the output has room again. Only one can wait at a time. */
  whenReady(proceed: () => void): void;
  /** Says that the output has room again. */
  resume(): void;
  /** Resolves when the last script has been passed on. */
  end(): Promise<void>;
  /** Lets go of the store, and aborts the loads that only the page wanted. */
  stop(): void;
}

function checkOptions(options: StreamOptions): void {
  checkCacheable(options);
  const { nonce = '', maxWait = 0 } = options;
  if (typeof nonce !== 'string' || !/^[\w+/=-]*$/.test(nonce)) {
    throw new TypeError('Invalid option "nonce": it must be base64 text.');
  }
  if (typeof maxWait !== 'number' || !(maxWait >= 0 && maxWait < 2 ** 31)) {
    throw new TypeError('Invalid option "maxWait": it must be a number from 0 up to 2^31.');
  }
}

/** Makes an injector. `output` returns whether it has room for more, as a Node stream's `write` does. */
export function createInjector(
  store: Store,
  options: StreamOptions,
  output: (bytes: Uint8Array) => boolean,
): Injector {
  checkOptions(options);
  const { nonce, maxWait = 5000 } = options;
  const encoder = new TextEncoder();
  const scanner = createHtmlScanner();
  const stopped = defer();
  let state: 'open' | 'ending' | 'stopped' = 'open';
  let isCheckQueued = false;
  let isFull = false;
  let isOverdue = false;
  let waiting: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const collector = createCollector(fitForServer(store), options, checkSoon);

  function emit(bytes: Uint8Array): void {
    if (!output(bytes)) isFull = true;
  }

  function checkSoon(): void {
    if (isCheckQueued) return;
    isCheckQueued = true;
    soon(check);
  }

  function inject(): void {
    const code = collector.takeScript();
    if (code) emit(encoder.encode(`<script${nonce ? ` nonce="${nonce}"` : ''}>${code}</script>`));
  }

  /** Sends news at once where it can, since React may have nothing more to write for a while. */
  function check(): void {
    isCheckQueued = false;
    // Values wait in the store, where they are anyway, rather than as text in a stalled response.
    if (isFull) return;
    if (state === 'ending' || (state === 'open' && scanner.isAtGap())) inject();
    if (state === 'ending' && (isOverdue || !collector.isValueOwed())) stop();
  }

  function stopWaiting(): void {
    isOverdue = true;
    check();
  }

  function stop(): void {
    if (state === 'stopped') return;
    state = 'stopped';
    clearTimeout(timer);
    collector.stop();
    stopped.resolve();
    // A microtask later, React has heard of a closed connection and will not ask for them again.
    soon(() => abortUncalledLoads(store));
  }

  return {
    write(chunk) {
      const bytes = typeof chunk === 'string' ? encoder.encode(chunk) : chunk;
      const gap = scanner.scan(bytes);
      if (gap > 0) emit(bytes.subarray(0, gap));
      if (gap >= 0) inject();
      if (gap < bytes.length && bytes.length) emit(bytes.subarray(Math.max(gap, 0)));
    },
    whenReady(proceed) {
      if (isFull) waiting = proceed;
      else proceed();
    },
    resume() {
      const proceed = waiting;
      isFull = false;
      waiting = undefined;
      proceed?.();
      checkSoon();
    },
    end() {
      if (state === 'open' && scanner.canEnd()) {
        state = 'ending';
        check();
        if (state === 'ending') timer = setTimeout(stopWaiting, maxWait);
      } else stop();
      return stopped.promise;
    },
    stop,
  };
}
