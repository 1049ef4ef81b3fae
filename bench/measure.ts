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

/** Opens a page of its own for a subject, so that no library's code shapes another's. */
export async function openPage(browser: Browser, subject: SubjectName): Promise<Page> {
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
  scenarios: ScenarioName[];
  scale: number;
  warmUps: number;
  rounds: number;
}

/** Runs each scenario on the pages in turn, round after round, and returns the medians. */
export async function measure(pages: Map<SubjectName, Page>, plan: Plan): Promise<Results> {
  const results: Results = {};
  for (const scenario of plan.scenarios) {
    const samples = new Map<SubjectName, Figures[]>([...pages.keys()].map((name) => [name, []]));
    for (let round = -plan.warmUps; round < plan.rounds; round++) {
      for (const [name, page] of pages) {
        const figures = await page.evaluate<Figures>(`runScenario('${scenario}', ${plan.scale})`);
        if (round >= 0) samples.get(name)!.push(figures);
      }
    }
    for (const [name, all] of samples) {
      for (const figure of Object.keys(all[0]!)) {
        (results[`${scenario}.${figure}`] ??= {})[name] = median(all.map((each) => each[figure]!));
      }
    }
  }
  return results;
}
