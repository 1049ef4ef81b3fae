import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../test/support/chromium';
import { bundle, OWN_BUILD } from './bundle';
import { SCENARIOS, type SubjectName } from './catalog';
import type { Figures } from './scenarios/scenario';

export type ContenderName = SubjectName | 'other';

/** One column of the report: a subject, and the build of this package that it imports. */
export interface Contender {
  name: ContenderName;
  subject: SubjectName;
  build: string;
}

export function contender(name: SubjectName): Contender {
  return { name, subject: name, build: OWN_BUILD };
}

/** Medians by `scenario.figure`, then by contender. */
export type Results = Record<string, Partial<Record<ContenderName, number>>>;

/** How often a scenario is run. */
export interface Plan {
  /** How many new pages each contender gets. The collector settles into a different habit in each. */
  pages: number;
  /** Rounds on each page that do not count, and then those that do. */
  warmUps: number;
  rounds: number;
}

// docs/performance.md states these counts.
export const PLAN: Plan = { pages: 3, warmUps: 2, rounds: 4 };
export const TEN_TIMES_PLAN: Plan = { pages: 1, warmUps: 1, rounds: 3 };

/** Starts a Chromium whose pages can force a collection and read the heap's size. */
export function launchBrowser(): Promise<Browser> {
  return launchChromium(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
}

function scriptFor(scenario: string, { subject, build }: Contender): Promise<string> {
  const { file, subjectFolder = 'subjects' } = SCENARIOS[scenario]!;
  return bundle(
    `import { ${scenario} } from './scenarios/${file}';
    import { createSubject } from './${subjectFolder}/${subject}';
    window.runRound = (scale) => ${scenario}(createSubject, scale);`,
    build,
  );
}

/** Opens a new page, so that neither another library nor an earlier scenario shapes its code or heap. */
async function openPage(browser: Browser, script: string): Promise<Page> {
  const server = createServer((_, response) => {
    // An isolated page has a clock that is good to 5 microseconds.
    response.writeHead(200, {
      'content-type': 'text/html',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end('<!doctype html><body></body>');
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  server.close();
  server.closeAllConnections();
  await page.addScriptTag({ content: `(() => { 'use strict'; ${script} })()` });
  return page;
}

function median(samples: number[]): number {
  const sorted = samples.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Runs a scenario with the contenders taking turns round after round, and returns the medians. */
export async function measure(
  browser: Browser,
  scenario: string,
  contenders: Contender[],
  { pages, warmUps, rounds }: Plan,
  scale = 1,
): Promise<Results> {
  const start = Date.now();
  const scripts = await Promise.all(contenders.map((each) => scriptFor(scenario, each)));
  const samples = contenders.map((): Figures[] => []);
  for (let count = SCENARIOS[scenario]!.isSteady ? 1 : pages; count > 0; count--) {
    const open = await Promise.all(scripts.map((script) => openPage(browser, script)));
    for (let round = -warmUps; round < rounds; round++) {
      for (const [index, page] of open.entries()) {
        const figures = await page.evaluate<Figures>(`runRound(${scale})`);
        if (round >= 0) samples[index]!.push(figures);
      }
    }
    for (const page of open) await page.close();
  }
  console.error(`${scenario} at ${scale}×: ${Math.round((Date.now() - start) / 1000)} s`);

  const results: Results = {};
  contenders.forEach(({ name }, index) => {
    const own = samples[index]!;
    for (const figure of Object.keys(own[0]!)) {
      (results[`${scenario}.${figure}`] ??= {})[name] = median(own.map((each) => each[figure]!));
    }
  });
  return results;
}
