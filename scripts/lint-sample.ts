import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import keyedCache from '../src/eslint/index.ts';

const config: Linter.Config = {
  ...keyedCache.configs.recommended,
  files: ['*.{ts,tsx}'],
  languageOptions: { parser: typescript.parser },
};

/** Runs the package's own lint rule on a sample of the docs. */
export function findIncompleteKeys(code: string, language: string): Linter.LintMessage[] {
  return new Linter().verify(code, config, `sample.${language}`);
}
