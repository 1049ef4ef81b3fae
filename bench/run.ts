import { readFile, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium';
import { drawChart } from './chart';
import { measure, measureSizes, openPage, SUBJECTS, type SubjectName } from './measure';
import { comparisonTable, growthTable } from './report';
import { ROWS } from './rows';
import type { ScenarioName } from './scenarios';

const DOCS_PAGE = 'docs/performance.md';
const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

const allScenarios = [...new Set(ROWS.flatMap(({ id }) => id.match(/^\w+(?=\.)/) ?? []))];
const { values: flags, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, rounds: { type: 'string', default: '15' } },
});
const rounds = Number(flags.rounds);
if (!Number.isInteger(rounds) || rounds < 1)
  throw new Error('--rounds takes a whole number from 1 up.');
if (chosen.some((name) => !allScenarios.includes(name))) {
  throw new Error(`Choose scenarios from: ${allScenarios.join(', ')}.`);
}
if (flags.write && chosen.length) throw new Error('--write needs every scenario, so name none.');

const scenarios = (chosen.length ? chosen : allScenarios) as ScenarioName[];
const browser = await launchChromium(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
try {
  const pages = new Map<SubjectName, Awaited<ReturnType<typeof openPage>>>();
  for (const name of SUBJECTS) pages.set(name, await openPage(browser, name));

  const results = await measure(pages, { scenarios, scale: 1, warmUps: 3, rounds });
  results.size = await measureSizes();
  const machine = `Chromium ${browser.version()} on ${cpus().length} cores of ${cpus()[0]?.model}`;
  let report = `${machine}; medians of ${rounds} rounds.\n\n${comparisonTable(results)}\n`;

  if (!chosen.length) {
    for (const name of ['tanstack', 'swr'] as const) {
      await pages.get(name)?.close();
      pages.delete(name);
    }
    const large = await measure(pages, { scenarios, scale: 10, warmUps: 1, rounds: 3 });
    report += `\n${growthTable(results, large)}\n`;
  }
  console.log(report);

  if (flags.write) {
    await writeFile(
      DOCS_PAGE,
      (await readFile(DOCS_PAGE, 'utf8')).replace(FIGURES, `\n${report}\n`),
    );
    await writeFile('docs/images/benchmark.svg', drawChart(results));
  }
} finally {
  await browser.close();
}
