// Bytes that an import adds to a production bundle, minified and gzipped. Dependencies count;
// the peers (React and Next.js) do not.
export const budget = (name, entry, imports, limit) => ({
  name,
  path: `../dist/${entry}.js`,
  import: imports,
  limit: `${limit} B`,
  gzip: true,
  ignore: ['node:async_hooks', 'node:stream'],
});

export default [
  budget('everything in the main entry', 'index', '*', 25250),
  budget('/core', 'core', '*', 17000),
  budget('/server', 'server', '*', 9500),
  budget('/next', 'next', '*', 14250),
  budget('/persist', 'persist', '*', 15500),
  budget('/tabs', 'tabs', '*', 14000),
  budget('/outbox', 'outbox', '*', 20500),
  budget('/devtools', 'devtools', '*', 20000),
  budget('/eslint', 'eslint', '*', 4000),
];
