import { cached, createCache, derived, type CachedFunction } from 'react-keyed-cache';
import { time } from '../stage';
import { check, type Figures, type Scenario } from './scenario';

/** A graph of derived entries over one source. Entry `n` holds the source's value plus `n`. */
interface Shape {
  size: number;
  /** The entry that entry `n` reads, where 0 is the source. */
  inputOf(n: number): number;
  watched: number[];
}

const upTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);

/** Loads the graph, then invalidates its source and waits for the watched entries to follow. */
async function settle({ size, inputOf, watched }: Shape): Promise<Figures> {
  const cache = createCache({ maxEntries: Infinity });
  let [source, runs] = [0, 0];
  const getSource = cached('source', async () => source);
  const getEntry: CachedFunction<[n: number], Promise<number>> = derived(
    'entry',
    async (read, n: number): Promise<number> => {
      runs++;
      const input = inputOf(n);
      return (await (input ? read(getEntry, [input]) : read(getSource, []))) + n - input;
    },
  );

  const load = await time(() => Promise.all(watched.map((n) => cache.fetch(getEntry, [n]))));
  check('the runs of the first load', runs, size);

  const seen = new Map<number, unknown>();
  const stops = watched.map((n) => cache.watch(getEntry.key(n), (value) => seen.set(n, value)));
  [source, runs] = [1, 0];
  const follow = await time(() => cache.invalidate(getSource.key()));
  check('the runs after the change', runs, size);
  for (const n of watched) check(`entry ${n}`, seen.get(n), source + n);

  for (const stop of stops) stop();
  cache.clear();
  return { load, follow };
}

export const chain: Scenario = (_, scale) =>
  settle({ size: 1_000 * scale, inputOf: (n) => n - 1, watched: [1_000 * scale] });

export const fan: Scenario = (_, scale) =>
  settle({ size: 10_000 * scale, inputOf: () => 0, watched: upTo(10_000 * scale) });
