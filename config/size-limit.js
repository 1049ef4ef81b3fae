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

const HOOK = 'useCache, invalidate';
const TYPICAL_APP = `${HOOK}, useCacheState, useCachePages, useMutation, cached, createCache, CacheProvider`;

export default [
  budget('the hook', 'index', `{ ${HOOK} }`, 15200),
  budget('a typical app', 'index', `{ ${TYPICAL_APP} }`, 24700),
  budget('everything in the main entry', 'index', '*', 46250),
  budget('/core', 'core', '*', 34250),
  budget('/server', 'server', '*', 11250),
  budget('/next', 'next', '*', 18000),
  budget('/persist', 'persist', '*', 18750),
  budget('/tabs', 'tabs', '*', 17750),
  budget('/outbox', 'outbox', '*', 21000),
  budget('/devtools', 'devtools', '*', 24750),
  budget('/eslint', 'eslint', '*', 3550),
];
