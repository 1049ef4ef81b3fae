import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { launchChromium } from '../test/support/chromium';
import { contender, measure, type Contender } from './measure';
import { buildsTable } from './report';
import { ROWS } from './rows';
import type { ScenarioName } from './scenarios';
import { measureSizes } from './sizes';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { pages: { type: 'string', default: '3' }, rounds: { type: 'string', default: '5' } },
});
const [folder = '', ...scenarios] = positionals;
if (!existsSync(join(folder, 'index.js'))) {
  throw new Error('Name the dist folder of another build first, then the scenarios.');
}
if (
  scenarios.some((name) => name === 'size' || !ROWS.some(({ id }) => id.startsWith(`${name}.`)))
) {
  throw new Error('Name scenarios from bench/scenarios.ts.');
}

const contenders: Contender[] = [
  contender('ours'),
  { name: 'other', subject: 'ours', build: realpathSync(folder) },
  contender('floor'),
];
const browser = await launchChromium(['--js-flags=--expose-gc', '--enable-precise-memory-info']);
try {
  const results = await measure(browser, {
    contenders,
    scenarios: scenarios as ScenarioName[],
    scale: 1,
    sittings: Number(flags.pages),
    warmUps: 2,
    rounds: Number(flags.rounds),
  });
  console.log(buildsTable({ ...results, ...(await measureSizes(contenders)) }));
} finally {
  await browser.close();
}
