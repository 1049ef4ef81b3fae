import { parseArgs } from 'node:util';
import { SCENARIOS } from './catalog';
import type { Plan } from './measure';

/** What was typed after the command. */
export interface Arguments {
  names: string[];
  shouldWrite: boolean;
  /** The counts that were given, to be laid over a plan. */
  counts: Partial<Plan>;
}

const COUNTS = [
  { flag: 'pages', field: 'pages', least: 1 },
  { flag: 'warm-ups', field: 'warmUps', least: 0 },
  { flag: 'rounds', field: 'rounds', least: 1 },
] as const;

export function readArguments(): Arguments {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      write: { type: 'boolean', default: false },
      pages: { type: 'string' },
      'warm-ups': { type: 'string' },
      rounds: { type: 'string' },
    },
  });
  const counts: Partial<Plan> = {};
  for (const { flag, field, least } of COUNTS) {
    if (values[flag] === undefined) continue;
    const count = Number(values[flag]);
    if (!Number.isInteger(count) || count < least) {
      throw new Error(`--${flag} takes a whole number from ${least} up.`);
    }
    counts[field] = count;
  }
  return { names: positionals, shouldWrite: values.write, counts };
}

export function checkScenarios(names: string[]): void {
  const known = Object.keys(SCENARIOS);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new Error(`There is no scenario "${unknown}". Choose from: ${known.join(', ')}.`);
}
