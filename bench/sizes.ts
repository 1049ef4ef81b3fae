import { sizeOf } from './bundle';
import type { SubjectName } from './catalog';
import type { Contender, Results } from './measure';

const from = (library: string, names: string): string => `export { ${names} } from '${library}';`;

const OUR_HOOK = from('react-keyed-cache', 'useCache, invalidate');
const TANSTACK_HOOK = from(
  '@tanstack/react-query',
  'QueryClient, QueryClientProvider, useSuspenseQuery',
);
const SWR_HOOK = from('swr', 'default as useSWR, mutate');

/** What is imported for one read, and by an app that also has pages, mutations and a provider. */
const IMPORTS: Record<string, Partial<Record<SubjectName, string>>> = {
  'size.hook': { ours: OUR_HOOK, tanstack: TANSTACK_HOOK, swr: SWR_HOOK },
  'size.app': {
    ours:
      OUR_HOOK +
      from(
        'react-keyed-cache',
        'useCacheState, useCachePages, useMutation, cached, createCache, CacheProvider',
      ),
    tanstack:
      TANSTACK_HOOK +
      from(
        '@tanstack/react-query',
        'useQuery, useSuspenseInfiniteQuery, useMutation, queryOptions',
      ),
    swr:
      SWR_HOOK +
      from('swr', 'SWRConfig, preload') +
      from('swr/infinite', 'default as useSWRInfinite') +
      from('swr/mutation', 'default as useSWRMutation'),
  },
};

export async function measureSizes(contenders: Contender[]): Promise<Results> {
  const results: Results = {};
  for (const [id, imports] of Object.entries(IMPORTS)) {
    for (const { name, subject, build } of contenders) {
      const code = imports[subject];
      if (code) (results[id] ??= {})[name] = await sizeOf(code, build);
    }
  }
  return results;
}
