// Serves many requests in a process of its own, and prints what they leave behind.
import { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { renderToPipeableStream } from 'react-dom/server';
import { createCache } from 'react-keyed-cache';
import { injectIntoWritable, runWithCache } from 'react-keyed-cache/server';
import { liveBytes } from '../../support/live-bytes';
import { Page, type Part } from './page';

/** What the program prints. */
export interface Report {
  timersSet: number;
  /** How many of the first hundred requests' values are still in memory. */
  survivors: number;
  completePages: number;
  /** Bytes that the heap grew by over the last 10,000 requests. */
  growth: number;
}

const isScoped: boolean = JSON.parse(process.argv[2]!);
const options = { ttl: 60_000, gcTime: 24 * 60 * 60_000 };
const parts: Part[] = [
  { name: 'a', options },
  { name: 'b', hook: 'private' },
  { name: 'c', hook: 'state', options },
];
const report: Report = { timersSet: 0, survivors: 0, completePages: 0, growth: 0 };
const values: Array<WeakRef<object>> = [];

const realSetTimeout = setTimeout;
Object.assign(globalThis, {
  setTimeout: (task: () => void, delay: number) => (
    report.timersSet++,
    realSetTimeout(task, delay)
  ),
});

async function load(): Promise<string[]> {
  const value = ['loaded', 'x'.repeat(1000)];
  if (values.length < 200) values.push(new WeakRef(value));
  return value;
}

function serve(): Promise<void> {
  const cache = createCache(options);
  return new Promise((resolve) => {
    let html = '';
    const response = new Writable({ write: (chunk, _, done) => ((html += chunk), done()) });
    response.on('close', () => {
      if (html.split('>loaded,').length === 3) report.completePages++;
      resolve();
    });
    const render = (): void => {
      const { pipe } = renderToPipeableStream(<Page parts={parts} load={load} />, {
        onShellReady: () => pipe(isScoped ? injectIntoWritable(cache, response) : response),
      });
    };
    if (isScoped) runWithCache(cache, render);
    else render();
  });
}

async function heapAfter(requests: number): Promise<number> {
  for (let served = 0; served < requests; served += 50) {
    await Promise.all(Array.from({ length: 50 }, serve));
  }
  await nextTurn();
  globalThis.gc!();
  return liveBytes();
}

void (async () => {
  const before = await heapAfter(1000);
  report.survivors = values.filter((value) => value.deref()).length;
  report.growth = (await heapAfter(10_000)) - before;
  console.log(JSON.stringify(report));
})();
