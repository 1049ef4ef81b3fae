import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** @typedef {{ file: string, position: number }} Import */

const ENDINGS = ['', '.ts', '.tsx', '/index.ts'];

/**
 * The project's files that a text imports in any way: values, types, re-exports and `import()`.
 * @param {string} importer
 * @param {string} text
 * @returns {Import[]}
 */
function importsIn(importer, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const file = ENDINGS.map((ending) => resolve(dirname(importer), fileName) + ending).find(
      (path) => existsSync(path) && statSync(path).isFile(),
    );
    return file ? [{ file, position: pos }] : [];
  });
}

/** @type {Map<string, { changedAt: number, imports: Import[] }>} */
const known = new Map();

/**
 * The imports of a file on disk. An editor keeps the linter running, so a changed file is read again.
 * @param {string} file
 * @returns {Import[]}
 */
function importsOf(file) {
  const changedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedAt === undefined) return [];
  if (known.get(file)?.changedAt !== changedAt) {
    known.set(file, { changedAt, imports: importsIn(file, readFileSync(file, 'utf8')) });
  }
  return known.get(file).imports;
}

/**
 * The shortest chain of imports from one file to another, with both ends.
 * @param {string} from
 * @param {string} to
 * @returns {string[] | undefined}
 */
function findChain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [current, chain] of chains) {
    if (current === to) return chain;
    for (const { file } of importsOf(current)) {
      if (!chains.has(file)) chains.set(file, [...chain, file]);
    }
  }
}

/**
 * Forbids cycles between files. Unlike `import-x/no-cycle`, it follows type imports too.
 * @type {import('eslint').Rule.RuleModule}
 */
export const noImportCycle = {
  meta: {
    type: 'problem',
    messages: { cycle: 'Imports run one way. This one leads back here: {{chain}}.' },
  },
  create: ({ cwd, filename, sourceCode, report }) => ({
    Program() {
      for (const { file, position } of importsIn(filename, sourceCode.text)) {
        const chain = findChain(file, filename)?.map((link) => relative(cwd, link));
        if (!chain) continue;
        const loc = sourceCode.getLocFromIndex(position);
        report({ loc, messageId: 'cycle', data: { chain: chain.join(' → ') } });
      }
    },
  }),
};
