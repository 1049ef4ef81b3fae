import { completeKeys, type Rule } from './complete-keys';

/** A flat config that registers the plugin and turns its rule on. */
interface Config {
  name: string;
  plugins: Record<string, Pick<Plugin, 'meta' | 'rules'>>;
  rules: { 'react-keyed-cache/complete-keys': 'error' };
}

interface Plugin {
  meta: { name: string };
  rules: { 'complete-keys': Rule };
  configs: { recommended: Config };
}

const recommended: Config = {
  name: 'react-keyed-cache/recommended',
  plugins: {},
  rules: { 'react-keyed-cache/complete-keys': 'error' },
};

// The named exports make what `require` returns a plugin too.

/** The plugin's name, for ESLint's cache and messages. */
export const meta: Plugin['meta'] = { name: 'react-keyed-cache' };

/** The plugin's rules. */
export const rules: Plugin['rules'] = { 'complete-keys': completeKeys };

/** `recommended` registers the plugin and makes `complete-keys` an error. */
export const configs: Plugin['configs'] = { recommended };

/**
 * An ESLint plugin that finds keys and deps that leave out something their function reads.
 *
 * @example
 * ```js
 * // eslint.config.js
 * import keyedCache from 'react-keyed-cache/eslint';
 *
 * export default [keyedCache.configs.recommended];
 * ```
 */
const plugin: Plugin = { meta, rules, configs };
recommended.plugins[meta.name] = plugin;

export default plugin;
