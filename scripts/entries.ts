/** One importable module of the package. */
export interface Entry {
  /** The file's name in dist/, without an extension. */
  name: string;
  /** What users import. */
  specifier: string;
  source: string;
  /** Whether the built file starts with `'use client'`. */
  isClient: boolean;
}

function entry(name: string, source: string, isClient: boolean): Entry {
  const specifier = name === 'index' ? 'react-keyed-cache' : `react-keyed-cache/${name}`;
  return { name, specifier, source, isClient };
}

/** The public entries, which the build, the test aliases and the API report all follow. */
export const entries: Entry[] = [
  entry('index', 'src/index.ts', true),
  entry('core', 'src/core.ts', false),
  entry('server', 'src/server/index.ts', false),
  entry('next', 'src/server/next.tsx', true),
  entry('persist', 'src/persist/index.ts', false),
  entry('tabs', 'src/tabs/index.ts', false),
  entry('outbox', 'src/outbox/index.ts', false),
  entry('devtools', 'src/devtools/index.ts', true),
  entry('eslint', 'src/eslint/index.ts', false),
];
