import { build } from 'esbuild';
import { describe, expect, inject, test } from 'vitest';
import budgets from '../../config/size-limit.js';
import { entries } from '../../scripts/entries';
import { evaluate } from './evaluate';

const core = [
  'attach',
  'cache',
  'cached',
  'cachedPages',
  'configure',
  'createCache',
  'createMatcher',
  'dehydrate',
  'derived',
  'entity',
  'hydrate',
  'hydrateStream',
  'invalidate',
  'keyId',
  'loadContext',
  'mutate',
  'mutation',
  'mutationContext',
  'normalizeFilter',
  'parseSnapshot',
  'pendingMutations',
  'serializeSnapshot',
  'streamed',
];
const react = [
  'CacheBoundary',
  'CacheProvider',
  'HydrateCache',
  'useCache',
  'useCacheAll',
  'useCacheAllState',
  'useCachePages',
  'useCachePagesState',
  'useCacheState',
  'useCacheStore',
  'useLoadingCount',
  'useMemoCache',
  'useMutation',
  'usePendingMutations',
];
const publicNames: Record<string, string[]> = {
  index: [...core, ...react],
  core,
  server: ['injectIntoReadable', 'injectIntoWritable', 'runWithCache'],
  next: ['NextCacheProvider'],
  persist: ['indexedDbStorage', 'persist', 'webStorage'],
  tabs: ['syncTabs'],
  outbox: ['outbox'],
  eslint: ['configs', 'default', 'meta', 'rules'],
  devtools: ['CacheDevtools'],
};

async function namesSeenByBundler(specifier: string, conditions: string[]) {
  const { metafile } = await build({
    stdin: { contents: `export * from '${specifier}';`, resolveDir: inject('app') },
    bundle: true,
    format: 'esm',
    platform: 'node',
    conditions,
    external: ['react', 'react-dom', 'next'],
    logLevel: 'silent',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)[0]!.exports.toSorted();
}

describe.each(entries)('$specifier', ({ name, specifier }) => {
  const expected = publicNames[name]?.toSorted();

  test.each(['browser', 'react-server'])('exports its public names for %s', async (condition) => {
    // The bundle is made with `export *`, which leaves out a default export.
    const named = expected?.filter((each) => each !== 'default');

    expect(await namesSeenByBundler(specifier, [condition])).toEqual(named);
  });

  test.each(['import', 'require'])('exports its public names to %s in Node', (format) => {
    const code = `return Object.keys(await load('${specifier}')).sort();`;

    expect(evaluate(format, code)).toEqual(expected);
  });

  test('has a size budget', () => {
    expect(budgets.map(({ path }) => path)).toContain(`../dist/${name}.js`);
  });
});
