import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, Page } from 'playwright-core';
import { bundle, OWN_BUILD } from './bundle';
import type { Figures, ScenarioName } from './scenarios';

type SubjectName = 'ours' | 'tanstack' | 'swr' | 'floor';
export type ContenderName = SubjectName | 'other';

/** One column of the report: a file of subjects/, and the build that this package's name means in it. */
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

/** Opens a new page, so that neither another library nor an earlier scenario shapes its code or heap. */
async function openPage(browser: Browser, { subject, build }: Contender): Promise<Page> {
  const script = await bundle(
    `
    import { scenarios } from './scenarios';
    import { createSubject } from './subjects/${subject}';
    window.runScenario = (name, scale) => scenarios[name](createSubject, scale);`,
    build,
  );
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
  await page.addScriptTag({ content: `(() => {${script}})()` });
  return page;
}

function median(samples: number[]): number {
  return samples.toSorted((left, right) => left - right)[samples.length >> 1]!;
}

/** What to run, and how often. */
export interface Plan {
  contenders: Contender[];
  scenarios: ScenarioName[];
  scale: number;
  /** How many sets of new pages to use. The collector settles into a different habit in each. */
  sittings: number;
  /** For each sitting. */
  warmUps: number;
  rounds: number;
}

type Sample = [ContenderName, Figures];

/** Runs a scenario on new pages, one for each subject, which take turns round after round. */
async function sit(browser: Browser, scenario: ScenarioName, plan: Plan): Promise<Sample[]> {
  const pages = new Map<ContenderName, Page>();
  for (const each of plan.contenders) pages.set(each.name, await openPage(browser, each));
  const samples: Sample[] = [];
  for (let round = -plan.warmUps; round < plan.rounds; round++) {
    for (const [name, page] of pages) {
      const figures = await page.evaluate<Figures>(`runScenario('${scenario}', ${plan.scale})`);
      if (round >= 0) samples.push([name, figures]);
    }
  }
  for (const page of pages.values()) await page.close();
  return samples;
}

/** Carries out a plan, and returns the medians. */
export async function measure(browser: Browser, plan: Plan): Promise<Results> {
  const results: Results = {};
  for (const scenario of plan.scenarios) {
    const samples: Sample[] = [];
    for (let count = 0; count < plan.sittings; count++) {
      samples.push(...(await sit(browser, scenario, plan)));
    }
    for (const { name } of plan.contenders) {
      const all = samples.filter(([subject]) => subject === name).map(([, figures]) => figures);
      for (const figure of Object.keys(all[0]!)) {
        (results[`${scenario}.${figure}`] ??= {})[name] = median(all.map((each) => each[figure]!));
      }
    }
  }
  return results;
}
