import type { Plugin } from 'esbuild';
import { readFile } from 'node:fs/promises';
import { resolve, sep } from 'node:path';

const NODE_ENV_CHECK = /process\.env\.NODE_ENV\s+([!=])==\s+'production'/g;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;

/**
 * Makes checks of `NODE_ENV` safe where there is no `process`, which then counts as production. The
 * comparison stays in place, so an app's bundler still folds it and drops the development code.
 */
export function guardNodeEnv(source: string): string {
  if (source.replace(NODE_ENV_CHECK, '').replace(COMMENT, '').includes('process.env')) {
    throw new Error("The source may use process.env only to compare NODE_ENV with 'production'.");
  }
  const guarded = source.replace(NODE_ENV_CHECK, (check, operator) =>
    operator === '!' ? `(canReadNodeEnv && ${check})` : `(!canReadNodeEnv || ${check})`,
  );
  if (guarded === source) return source;
  const probe = JSON.stringify(resolve('scripts/build/can-read-node-env.ts'));
  return `${guarded}\nimport { canReadNodeEnv } from ${probe};`;
}

/**
 * Compiles JSX to `createElement`. From an ES module, React 17 offers its JSX runtime only as
 * `react/jsx-runtime.js`, and React 18 only as `react/jsx-runtime`.
 */
function avoidJsxRuntime(source: string): string {
  return `${source}
    /* @jsxRuntime classic */ /* @jsx jsxElement */ /* @jsxFrag JsxFragment */
    import { createElement as jsxElement, Fragment as JsxFragment } from 'react';`;
}

/** Lets the source be written in the usual way, and still load wherever an app may run it. */
export const portableSource: Plugin = {
  name: 'portable-source',
  setup(build) {
    build.onLoad({ filter: /\.tsx?$/ }, async ({ path }) => {
      if (!path.startsWith(resolve('src') + sep)) return null;
      const source = guardNodeEnv(await readFile(path, 'utf8'));
      return path.endsWith('.tsx')
        ? { contents: avoidJsxRuntime(source), loader: 'tsx' }
        : { contents: source, loader: 'ts' };
    });
  },
};
