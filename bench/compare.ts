import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { checkScenarios, readArguments } from './arguments';
import { SCENARIOS } from './catalog';
import { contender, launchBrowser, measure, PLAN, type Contender } from './measure';
import { buildsTable } from './report';
import { measureSizes } from './sizes';

const { names, shouldWrite, counts } = readArguments();
const [folder = '', ...scenarios] = names;
if (!existsSync(join(folder, 'index.js'))) {
  throw new Error('Name the dist folder of another build first, then the scenarios.');
}
checkScenarios(scenarios);
if (shouldWrite) throw new Error('Only `npm run bench` takes --write.');

const contenders: Contender[] = [
  contender('ours'),
  { name: 'other', subject: 'ours', build: realpathSync(folder) },
  contender('floor'),
];
const results = await measureSizes(contenders);
const browser = await launchBrowser();
try {
  for (const scenario of scenarios) {
    const able = contenders.filter(({ subject }) =>
      SCENARIOS[scenario]!.subjects.includes(subject),
    );
    Object.assign(results, await measure(browser, scenario, able, { ...PLAN, ...counts }));
  }
} finally {
  await browser.close();
}
console.log(buildsTable(results));
