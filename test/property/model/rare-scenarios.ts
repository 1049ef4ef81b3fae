import type { Action, Read, Scenario } from './scenario';

function scenario(...actions: Action[]): Scenario {
  return {
    setup: {
      ttl: Infinity,
      staleFor: Infinity,
      gcTime: 300_000,
      maxEntries: 10_000,
      retry: 0,
      isStrict: false,
      renderTime: 0,
      endsAbruptly: false,
    },
    steps: actions.map((action) => [action, 'rest']),
  };
}

const mount = (slot: number, ...reads: Read[]): Action => ({
  type: 'mount',
  slot,
  reads,
  inTransition: false,
});
const keyed = (id: number): Read => ({ form: 'keyed', id });

/** Races that a short random run may miss, so that every run plays them first. */
export const rareScenarios: Scenario[] = [
  // Two boundaries that wait at once must not keep React rendering.
  scenario(mount(0, keyed(0)), mount(1, keyed(1)), { type: 'wait', milliseconds: 6000 }),
  // A fetch must not join a first load whose tag turns out to have been invalidated.
  scenario(mount(0, keyed(0)), { type: 'invalidate', id: 0, by: 'tag' }, { type: 'fetch', id: 0 }),
  // A hidden private reader has no entry for an invalidation to mark.
  scenario(
    mount(0, { form: 'private', id: 4 }),
    { type: 'goQuiet' },
    { type: 'toggleHidden', slot: 0 },
    { type: 'wait', milliseconds: 31_000 },
    { type: 'invalidate', id: 0, by: 'all' },
  ),
  // A hidden render holds an entry whose reload has failed, and then it is invalidated again.
  scenario(
    { type: 'set', id: 0 },
    { type: 'toggleHidden', slot: 0 },
    mount(0, keyed(0)),
    { type: 'invalidate', id: 0, by: 'key' },
    { type: 'prefetch', id: 0 },
    { type: 'fail', pick: 0 },
    { type: 'invalidate', id: 0, by: 'key' },
    { type: 'toggleHidden', slot: 0 },
  ),
];
