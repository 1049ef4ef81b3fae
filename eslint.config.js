import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const addOns = ['persist', 'tabs', 'devtools'];

/** Lets a folder of src/ import only itself and the listed parts of src/. */
const mayImport = (folder, allowed) => ({
  target: `./src/${folder}`,
  from: './src',
  except: [folder, ...allowed].map((path) => `./${path}`),
  message: `src/${folder} may import only from: ${[folder, ...allowed].join(', ')}.`,
});

const ownName = {
  regex: '^react-keyed-cache(/|$)',
  message: 'Inside src/, import by relative path.',
};
const react = {
  regex: '^(react|react-dom|next|use-sync-external-store)(/|$)',
  message: 'The core runs without React.',
};

export default defineConfig(
  globalIgnores([
    '**/dist/',
    '**/.next/',
    '**/mockServiceWorker.js',
    '**/next-env.d.ts',
    'api/',
    'coverage/',
    'test-results/',
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.cjs'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js'] })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', 300],
      'no-restricted-imports': ['error', { patterns: [ownName] }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          basePath: import.meta.dirname,
          zones: [
            mayImport('core', []),
            mayImport('react', ['core']),
            mayImport('server', ['core', 'react', 'index.ts']),
            ...addOns.map((addOn) => mayImport(addOn, ['core/index.ts', 'index.ts'])),
          ],
        },
      ],
    },
  },
  {
    files: ['src/core/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [ownName, react] }] },
  },
);
