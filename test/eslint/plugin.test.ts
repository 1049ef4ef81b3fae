import { Linter, type ESLint } from 'eslint';
import { defineConfig } from 'eslint/config';
import plugin, * as named from 'react-keyed-cache/eslint';
import { expect, it } from 'vitest';

const code = (key: string) =>
  `import { useCache } from 'react-keyed-cache'; (id) => useCache(${key}, () => id);`;
const rules = { 'react-keyed-cache/complete-keys': 'error' } as const;
const register = (given: ESLint.Plugin) => ({ plugins: { 'react-keyed-cache': given }, rules });

it.each([
  ['the recommended config', defineConfig(plugin.configs.recommended)],
  ['that config and the plugin', defineConfig(plugin.configs.recommended, register(plugin))],
  ['the named exports, as require gives them', defineConfig(register(named))],
])('reports and fixes with %s', (_, config) => {
  const linter = new Linter();
  expect(linter.verify(code("['a']"), config)).toMatchObject([
    {
      ruleId: 'react-keyed-cache/complete-keys',
      severity: 2,
      message: expect.stringContaining("leaves out 'id'"),
    },
  ]);
  expect(linter.verifyAndFix(code("['a']"), config).output).toBe(code("['a', id]"));
});
