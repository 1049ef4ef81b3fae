// For development only. A type check misses an unknown option that is spread from a shared object.

import { warnOnce } from '../development/warnings';

const FOR_STORES = ['maxEntries', 'onError', 'environment'];

/** Every option of a store, a read or a definition, with those that features pass along. */
const KNOWN = [
  ['ttl', 'reloadOn', 'staleFor', 'gcTime', 'retry', 'retryDelay', 'tags', 'keepOnError'],
  ['poll', 'meta', 'select', 'initialValue', 'placeholder', 'keepPrevious'],
  FOR_STORES,
  ['first', 'next', 'previous', 'maxPages', 'loadPage', 'isOnlyLoader'],
  ['entities', 'initial', 'reduce', 'live', 'onAdopt'],
];

/** Says what to write in place of an option of TanStack Query or SWR. */
function adviceFor(name: string): string | undefined {
  switch (name) {
    case 'enabled':
    case 'isPaused':
      return "To skip a read, pass false as its key or arguments, as in isReady && ['user', id].";
    case 'staleTime':
    case 'dedupingInterval':
      return 'Use "ttl", and leave "expiry" out of "reloadOn" unless it should poll too.';
    case 'cacheTime':
      return 'Use "gcTime".';
    case 'refetchInterval':
    case 'refreshInterval':
      return 'Use "poll".';
    case 'refetchOnMount':
    case 'refetchOnWindowFocus':
    case 'refetchOnReconnect':
    case 'revalidateOnMount':
    case 'revalidateIfStale':
    case 'revalidateOnFocus':
    case 'revalidateOnReconnect':
      return 'Use "reloadOn", a list of any of "mount", "focus", "reconnect" and "expiry".';
    case 'initialData':
      return 'Use "initialValue".';
    case 'placeholderData':
      return 'Use "placeholder", or "keepPrevious" for the last key\'s value.';
    case 'fallbackData':
      return 'Use "placeholder".';
    case 'keepPreviousData':
      return 'Use "keepPrevious".';
    case 'errorRetryCount':
    case 'shouldRetryOnError':
      return 'Use "retry".';
    case 'errorRetryInterval':
      return 'Use "retryDelay".';
    case 'initialPageParam':
      return 'Use "first".';
    case 'getNextPageParam':
      return 'Use "next".';
    case 'getPreviousPageParam':
      return 'Use "previous".';
    case 'suspense':
    case 'throwOnError':
      return 'useCache suspends and throws, and useCacheState does neither.';
    case 'defaultOptions':
    case 'queries':
      return 'Give the defaults of reads at the top level, as in configure({ retry: 3 }).';
  }
}

/** Warns if nothing reads an option of this name. */
export function warnOfUnknownOption(name: string): void {
  if (KNOWN.some((names) => names.includes(name))) return;
  warnOnce(`The option "${name}" is unknown and has no effect. ${adviceFor(name) ?? ''}`.trim());
}

/** Warns if a read has an option that only a store heeds, as `onError` is a hook's option in SWR. */
export function warnOfStoreOptions(given: unknown): void {
  for (const name of FOR_STORES) {
    if ((given as Record<string, unknown> | undefined)?.[name] === undefined) continue;
    warnOnce(`The option "${name}" has no effect on a read. Give it to configure().`);
  }
}
