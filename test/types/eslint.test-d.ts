import type { ESLint, Linter } from 'eslint';
import plugin from 'react-keyed-cache/eslint';
import { expectTypeOf, test } from 'vitest';

test("the plugin fits ESLint's own types", () => {
  expectTypeOf(plugin).toExtend<ESLint.Plugin>();
  expectTypeOf(plugin.configs.recommended).toExtend<Linter.Config>();
});
