import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();
const RULES = ['local/no-import-cycle', 'import-x/no-restricted-paths', 'no-restricted-imports'];
const [CYCLE, ZONE, REACT] = RULES;

// Each text stands in for a file of the real source. src/tabs/index.ts imports sync-tabs.ts.
test.each([
  ['src/tabs/sync-tabs.ts', "import { a } from './index';", [CYCLE]],
  ['src/tabs/sync-tabs.ts', "import type { A } from '.';", [CYCLE]],
  ['src/tabs/sync-tabs.ts', "export type { A } from './index';", [CYCLE]],
  ['src/tabs/sync-tabs.ts', "type A = import('./index').A;", [CYCLE]],
  ['src/store/shared.ts', "import type { A } from '../core';", [CYCLE, ZONE]],
  ['src/tabs/new.ts', "import type { A } from '../core';", []],
  ['src/tabs/new.ts', "import type { A } from '../store/shared';", [ZONE]],
  ['src/data/new.ts', "import { a } from '../store/shared';", [ZONE]],
  ['src/pages/new.ts', "import { a } from '../store/shared';", []],
  ['src/store/new.ts', "import type { A } from 'react';", [REACT]],
  ['src/react/new.ts', "import { a } from 'react';", []],
])('in %s, the linter answers "%s" with %j', async (filePath, text, expected) => {
  const [{ messages }] = await eslint.lintText(text, { filePath });

  expect(RULES.filter((rule) => messages.some(({ ruleId }) => ruleId === rule))).toEqual(expected);
});
