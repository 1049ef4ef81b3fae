import { transformAsync } from '@babel/core';
import { resolve } from 'node:path';
import type { Alias, Plugin } from 'vite';
import { entries, type Entry } from '../../scripts/entries.ts';

const root = resolve(import.meta.dirname, '../..');

function aliasesTo(fileOf: (entry: Entry) => string): Alias[] {
  return entries.map((entry) => ({
    find: new RegExp(`^${entry.specifier}$`),
    replacement: resolve(root, fileOf(entry)),
  }));
}

/** Lets tests import the package by its name and get the source. */
export const sourceAliases: Alias[] = aliasesTo(({ source }) => source);

/** Lets tests import the package by its name and get the ESM build. */
export const buildAliases: Alias[] = [
  ...aliasesTo(({ name }) => `dist/${name}.js`),
  // An export condition chooses these entries, so tests reach them by path.
  { find: /^.*\/src\/(\w+\.react-server)$/, replacement: resolve(root, 'dist/$1.js') },
];

// Node loads these packages itself, so each needs a copy that sits beside the older React.
const boundToReact = /^(react|react-dom|use-sync-external-store|@testing-library\/[^/]+)(\/|$)/;

/** Resolves React, and the packages that import it, from a folder of test/versions. */
export function olderReact(folder: string): Plugin {
  const importer = resolve(root, 'test/versions', folder, 'package.json');
  return {
    name: 'older-react',
    enforce: 'pre',
    resolveId(id) {
      return boundToReact.test(id) ? this.resolve(id, importer) : null;
    },
  };
}

/** Compiles the components in test/ with React Compiler. An app's build leaves libraries alone. */
export function reactCompiler(): Plugin {
  return {
    name: 'react-compiler',
    enforce: 'pre',
    async transform(code, id) {
      if (!id.startsWith(`${root}/test/`) || !/\.tsx?$/.test(id)) return null;
      const result = await transformAsync(code, {
        filename: id,
        babelrc: false,
        configFile: false,
        sourceMaps: true,
        parserOpts: { plugins: id.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'] },
        plugins: ['babel-plugin-react-compiler'],
      });
      return result?.code ? { code: result.code, map: result.map } : null;
    },
  };
}
