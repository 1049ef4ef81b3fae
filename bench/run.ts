import { cpus } from 'node:os';
import { checkScenarios, readArguments } from './arguments';
import { EVERYONE, SCENARIOS } from './catalog';
import { contender, launchBrowser, measure, PLAN, TEN_TIMES_PLAN, type Results } from './measure';
import { publish } from './publish';
import { fullReport } from './report';
import { measureSizes } from './sizes';

const { names, shouldWrite, counts } = readArguments();
checkScenarios(names);
if (shouldWrite && (names.length || Object.keys(counts).length)) {
  throw new Error('--write needs the whole run that the docs describe, so give it nothing else.');
}

const results = await measureSizes(EVERYONE.map(contender));
const large: Results = {};
const browser = await launchBrowser();
const machine = `Chromium ${browser.version()} on ${cpus().length} cores of ${cpus()[0]?.model}.`;
try {
  for (const scenario of names.length ? names : Object.keys(SCENARIOS)) {
    const { subjects, atTenTimes } = SCENARIOS[scenario]!;
    const plan = { ...PLAN, ...counts };
    Object.assign(results, await measure(browser, scenario, subjects.map(contender), plan));
    if (!atTenTimes) continue;
    const largePlan = { ...TEN_TIMES_PLAN, ...counts };
    Object.assign(
      large,
      await measure(browser, scenario, atTenTimes.map(contender), largePlan, 10),
    );
  }
} finally {
  await browser.close();
}

const report = `${machine}\n\n${fullReport(results, large)}`;
console.log(report);
if (shouldWrite) await publish(report, results);
