import { readFile, writeFile } from 'node:fs/promises';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium';
import { drawChart } from './chart';
import { contender, measure } from './measure';
import { comparisonTable, growthTable, spreadTable } from './report';
import { measureSizes } from './sizes';
import { ROWS } from './rows';
import type { ScenarioName } from './scenarios';

const ALL = (['ours', 'tanstack', 'swr', 'floor'] as const).map(contender);
const ROUNDS = 7;
const DOCS_PAGE = 'docs/performance.md';
const FIGURES = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;

const allScenarios = [...new Set(ROWS.flatMap(({ id }) => id.match(/^\w+(?=\.)/) ?? []))].filter(
  (name) => name !== 'size',
);
const { values: flags, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, sittings: { type: 'string', default: '5' } },
});
const sittings = Number(flags.sittings);
if (!Number.isInteger(sittings) || sittings < 1)
  throw new Error('--sittings takes a whole number from 1 up.');
if (chosen.some((name) => !allScenarios.includes(name))) {
  throw new Error(`Choose scenarios from: ${allScenarios.join(', ')}.`);
}
if (flags.write && chosen.length) throw new Error('--write needs every scenario, so name none.');

const scenarios = (chosen.length ? chosen : allScenarios) as ScenarioName[];
const browser = await launchChromium(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
try {
  const results = await measure(browser, {
    contenders: ALL,
    scenarios,
    scale: 1,
    sittings,
    warmUps: 3,
    rounds: ROUNDS,
  });
  Object.assign(results, await measureSizes(ALL));
  const machine = `Chromium ${browser.version()} on ${cpus().length} cores of ${cpus()[0]?.model}`;
  let report = `${machine}; medians of ${sittings * ROUNDS} rounds.\n\n${comparisonTable(results)}\n`;

  if (!chosen.length) {
    const large = await measure(browser, {
      contenders: [contender('ours'), contender('floor')],
      scenarios,
      scale: 10,
      sittings: 1,
      warmUps: 1,
      rounds: 3,
    });
    const spread = await measure(browser, {
      contenders: [contender('ours')],
      scenarios: ['oneStore', 'tenStores'],
      scale: 1,
      sittings,
      warmUps: 1,
      rounds: 3,
    });
    report += `\n${growthTable(results, large)}\n\n${spreadTable(spread)}\n`;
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
