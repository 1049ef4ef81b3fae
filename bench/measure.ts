import { build } from 'esbuild';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import type { Figures, ScenarioName } from './scenarios';

export const SUBJECTS = ['ours', 'tanstack', 'swr', 'floor'] as const;
export type SubjectName = (typeof SUBJECTS)[number];

/** Medians by `scenario.figure`, then by subject. */
export type Results = Record<string, Partial<Record<SubjectName, number>>>;

async function bundle(contents: string, external: string[] = []): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    write: false,
    external,
    jsx: 'automatic',
    define: { 'process.env.NODE_ENV': '"production"' },
    // With no `paths`, the package's name means its build.
    tsconfigRaw: {},
  });
  return outputFiles[0]!.text;
}

/** Returns the bytes that a library's basic imports add, minified and gzipped, without React. */
export async function measureSizes(): Promise<Results[string]> {
  const sizeOf = async (names: string, from: string): Promise<number> => {
    const code = await bundle(
      `import { ${names} } from '${from}'; console.log(${names.replace(/default as /, '')})`,
      ['react'],
    );
    return gzipSync(code, { level: 9 }).length;
  };
  return {
    ours: await sizeOf('useCache, invalidate', 'react-keyed-cache'),
    tanstack: await sizeOf(
      'QueryClient, QueryClientProvider, useSuspenseQuery',
      '@tanstack/react-query',
    ),
    swr: await sizeOf('default as useSWR, mutate', 'swr'),
  };
}

/** Opens a new page, so that neither another library nor an earlier scenario shapes its code or heap. */
async function openPage(browser: Browser, subject: SubjectName): Promise<Page> {
  const script = await bundle(`
    import { scenarios } from './scenarios';
    import { createSubject } from './subjects/${subject}';
    window.runScenario = (name, scale) => scenarios[name](createSubject, scale);`);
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
  await page.addScriptTag({ content: script });
  return page;
}

function median(samples: number[]): number {
  return samples.toSorted((left, right) => left - right)[samples.length >> 1]!;
}

/** What to run, and how often. */
export interface Plan {
  subjects: readonly SubjectName[];
  scenarios: ScenarioName[];
  scale: number;
  /** How many sets of new pages to use. The collector settles into a different habit in each. */
  sittings: number;
  /** For each sitting. */
  warmUps: number;
  rounds: number;
}

type Sample = [SubjectName, Figures];

/** Runs a scenario on new pages, one for each subject, which take turns round after round. */
async function sit(browser: Browser, scenario: ScenarioName, plan: Plan): Promise<Sample[]> {
  const pages = new Map<SubjectName, Page>();
  for (const name of plan.subjects) pages.set(name, await openPage(browser, name));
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
    for (const name of plan.subjects) {
      const all = samples.filter(([subject]) => subject === name).map(([, figures]) => figures);
      for (const figure of Object.keys(all[0]!)) {
        (results[`${scenario}.${figure}`] ??= {})[name] = median(all.map((each) => each[figure]!));
      }
    }
  }
  return results;
}
