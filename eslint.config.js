import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import { tsImport } from 'tsx/esm/api';
import typescript from 'typescript-eslint';
import { noImportCycle } from './config/no-import-cycle.js';

// From the source, so that linting needs no build.
const keyedCache = await tsImport('./src/eslint/index.ts', import.meta.url);

const base = ['data', 'store', 'cache'];
const features = ['mutations', 'pages', 'snapshots', 'requests', 'derived', 'entities', 'streams'];
const belowReact = [...base, ...features, 'suspense'];
const forAddOns = ['core.ts', 'index.ts', 'data', 'storage'];

/** What each folder of src/ may import, besides itself. A folder that is not listed imports nothing. */
const mayImport = {
  data: [],
  store: ['data'],
  cache: ['data', 'store'],
  ...Object.fromEntries(features.map((feature) => [feature, base])),
  requests: [...base, 'suspense'],
  snapshots: [...base, 'suspense', 'requests'],
  entities: [...base, 'mutations'],
  suspense: ['data', 'store'],
  react: belowReact,
  server: [...belowReact, 'react'],
  storage: ['core.ts', 'data'],
  persist: forAddOns,
  tabs: forAddOns,
  outbox: [...base, 'mutations', 'storage', 'core.ts'],
  devtools: forAddOns,
  eslint: [],
};

const folders = readdirSync(`${import.meta.dirname}/src`, { withFileTypes: true })
  .filter((item) => item.isDirectory())
  .map(({ name }) => name);

const zones = folders.map((folder) => {
  const allowed = [folder, ...(mayImport[folder] ?? [])];
  return {
    target: `./src/${folder}`,
    from: './src',
    except: allowed.map((path) => `./${path}`),
    message: `src/${folder} may import only from: ${allowed.join(', ')}.`,
  };
});

const ownName = {
  regex: '^react-keyed-cache(/|$)',
  message: 'Inside src/, import by relative path.',
};
const react = {
  regex: '^(react|react-dom|next|use-sync-external-store)(/|$)',
  message: 'Only suspense/, react/, server/, devtools/ and the entry files may import React.',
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
  { ...keyedCache.configs.recommended, files: ['examples/**/*.{js,jsx,ts,tsx}'] },
  {
    files: ['**/*.cjs'],
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX, local: { rules: { 'no-import-cycle': noImportCycle } } },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.tsx', '.js'] })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      'max-lines': ['error', 300],
      'no-restricted-imports': ['error', { patterns: [ownName] }],
      'local/no-import-cycle': 'error',
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
    },
  },
  {
    files: ['src/*/**/*.{ts,tsx}'],
    ignores: ['src/{suspense,react,server,devtools}/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [ownName, react] }] },
  },
);
