import type { ReactElement } from 'react';
import type { Observation } from '../recording/use-observation';
import { formatCount } from '../text/format';

/** The hit rate and the store's counts. */
export function Stats({
  observation: { stats, entries },
}: {
  observation: Observation;
}): ReactElement {
  const reads = stats.hits + stats.misses;
  const counts = {
    hits: stats.hits,
    misses: stats.misses,
    loads: stats.loads,
    errors: stats.errors,
    invalidations: stats.invalidations,
    evictions: stats.evictions,
    'private entries': stats.entries - entries.length,
  };
  return (
    <ul className="stats" aria-label="Counts">
      <li>
        hit rate <b>{reads ? `${Math.round((100 * stats.hits) / reads)}%` : '–'}</b>
      </li>
      {Object.entries(counts).map(([name, count]) => (
        <li key={name}>
          {name} <b>{formatCount(count)}</b>
        </li>
      ))}
    </ul>
  );
}
