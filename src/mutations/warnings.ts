// Likely mistakes in a mutation's options. Only a development build calls these.

import { isPlainObject } from '../data/plain';
import { findEntries, parseFilter } from '../store/filters';
import type { Store } from '../store/state';
import type { Filter } from '../store/types';
import { warnOnce } from '../store/development/warnings';

const OPTIONS = [
  'invalidates',
  'optimistic',
  'onSuccess',
  'onError',
  'onSettled',
  'queue',
  'retry',
  'retryDelay',
  'meta',
];

/** What to write in place of an option of TanStack Query or SWR. */
const ADVICE: Record<string, string | undefined> = {
  onMutate: 'Use "optimistic", which rolls back by itself.',
  optimisticData: 'Use "optimistic".',
  rollbackOnError: 'The changes of "optimistic" always roll back.',
  mutationFn: 'Pass the function as the first argument.',
  mutationKey: 'Name it with mutation(name, fn), and list its runs with usePendingMutations.',
  scope: 'Use "queue".',
  networkMode: 'To wait for the network, use react-keyed-cache/outbox.',
  revalidate: 'Use "invalidates".',
  invalidate: 'Use "invalidates".',
  populateCache: 'Call cache.set in "onSuccess".',
  throwOnError: "A run's promise always rejects on failure.",
};

/** Warns of each option that a mutation does not take. */
export function warnOfUnknownOptions(options: object): void {
  for (const name of Object.keys(options)) {
    // `cache` is an option of `mutate`.
    if (OPTIONS.includes(name) || name === 'cache') continue;
    const advice = ADVICE[name] ?? `The options are ${OPTIONS.join(', ')}.`;
    warnOnce(`A mutation has no option "${name}". ${advice}`);
  }
}

/** Warns of `['todo', id]`, which is two filters, if the store has entries under that one key. */
export function warnOfFlatKey(store: Store, filters: readonly Filter[]): void {
  const [first, ...rest] = filters;
  // An object or a function is a filter of its own, and would match a part of a key by accident.
  const isFlat = typeof first === 'string' && rest.length && !rest.some(isPlainObject);
  if (!isFlat || rest.some((filter) => typeof filter === 'function')) return;
  if (!findEntries(store, parseFilter(filters)).length) return;
  const name = JSON.stringify(first);
  warnOnce(
    `"invalidates" is a list of filters, so [${name}, …] invalidates everything under ${name}. ` +
      `For one key, write [[${name}, …]].`,
  );
}
