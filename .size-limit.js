// Bytes that an import adds to a production bundle, minified and gzipped. Dependencies count;
// the peers (React and Next.js) do not.
const budget = (name, entry, imports, limit) => ({
  name,
  path: `dist/${entry}.js`,
  import: imports,
  limit: `${limit} B`,
  gzip: true,
});

export default [
  budget('useCache and invalidate', 'index', '{ useCache, invalidate }', 6000),
  budget('everything in the main entry', 'index', '*', 17000),
  budget('/core', 'core', '*', 10000),
  budget('/devtools', 'devtools', '*', 30000),
];
