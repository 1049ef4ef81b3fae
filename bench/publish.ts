import { readFile, writeFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { drawChart } from './chart';
import type { Results } from './measure';
import { headlineTable } from './report';

const FIGURES = /(?<=<!-- figures -->)[^]*?(?=<!-- end of figures -->)/;

async function fillPage(path: string, figures: string): Promise<void> {
  const page = await readFile(path, 'utf8');
  if (!FIGURES.test(page)) {
    console.error(
      `${path} has no <!-- figures --> and <!-- end of figures -->, so it is unchanged.`,
    );
    return;
  }
  const filled = page.replace(FIGURES, () => `\n\n${figures}\n\n`);
  await writeFile(path, await format(filled, { ...(await resolveConfig(path)), filepath: path }));
}

/** Puts a whole run's figures in the docs, the README and the chart. */
export async function publish(report: string, results: Results): Promise<void> {
  await fillPage('docs/performance.md', report);
  await fillPage('README.md', headlineTable(results));
  await writeFile('docs/images/benchmark.svg', drawChart(results));
}
