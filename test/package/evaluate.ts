import { inject } from 'vitest';
import { run } from './install';

// Node before 20.19 cannot `require` an ES module, so the CommonJS build must not rely on it.
const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];

/** Runs `code` in Node. It may await, call `load` (`import` or `require`) and return JSON data. */
export function evaluate(format: string, code: string, cwd = inject('app')): unknown {
  const script = `const load = async (name) => ${format}(name);
    (async () => { ${code} })().then((result) => console.log(JSON.stringify(result)));`;
  return JSON.parse(run(cwd, 'node', ...flags, '--eval', script));
}
