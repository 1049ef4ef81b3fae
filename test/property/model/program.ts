import '../../support/simulated-page';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { version } from 'react';
import { play } from './play';
import { rareScenarios } from './rare-scenarios';
import { scenarios, type Scenario } from './scenario';

/** What the program is asked to do. */
export interface ModelInput {
  seed: number;
  /** It plays scenarios until it has taken this many steps. */
  steps: number;
}

/** What it prints. */
export interface ModelReport {
  react: string;
  scenarios: number;
  steps: number;
  /** The broken rule, and the smallest scenario found that breaks it. */
  failure?: string;
}

const BATCH = 50;
const BATCHES_PER_NOTICE = 20;

// React 19.3 throws this when any promise resolves under a hidden `Activity` that has since unmounted.
process.on('unhandledRejection', (error) => {
  if (!(error instanceof TypeError && error.message.includes('_retryCache'))) throw error;
});

// React 18 replays each caught error as an event, which jsdom would log.
window.addEventListener('error', (event) => event.preventDefault());
// Stacks are the dearest part of a step, and the private form needs only their first frames.
Error.stackTraceLimit = 3;

async function explore(input: ModelInput): Promise<ModelReport> {
  const report: ModelReport = { react: version, scenarios: 0, steps: 0 };
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    report.scenarios++;
    report.steps += scenario.steps.length;
    await play(scenario);
    // Node reports unhandled rejections only between turns of its loop.
    await nextTurn();
  });
  for (let batch = 0; report.steps < input.steps; batch++) {
    const seed = input.seed * 100_000 + batch;
    const examples = batch ? [] : rareScenarios.map((scenario): [Scenario] => [scenario]);
    const result = await fc.check(property, { seed, examples, numRuns: BATCH, unbiased: true });
    if ((batch + 1) % BATCHES_PER_NOTICE === 0) process.stderr.write(`${report.steps} steps\n`);
    if (!result.failed) continue;
    const { setup, steps } = result.counterexample![0];
    const lines = [result.errorInstance, ...[setup, ...steps].map((line) => fc.stringify(line))];
    return { ...report, failure: lines.join('\n') };
  }
  return report;
}

void explore(JSON.parse(process.argv[2]!)).then((report) => console.log(JSON.stringify(report)));
