import type { ReactElement } from 'react';
import { CacheBoundary, useCache } from 'react-keyed-cache';
import { useUnsentChanges } from '../data/outbox';
import { getProgress } from '../data/reads';
import { Failure } from '../ui/Failure';
import { Skeleton } from '../ui/Skeleton';
import { Panel } from './Panel';
import './SummaryPanel.css';

function Summary(): ReactElement {
  const [{ done, total }] = useCache(getProgress, []);
  const percent = Math.round((100 * done) / (total || 1));

  return (
    <div className="summary">
      <svg viewBox="0 0 60 60" aria-hidden>
        <circle cx={30} cy={30} r={26} />
        <circle cx={30} cy={30} r={26} pathLength={100} strokeDasharray={`${percent} 100`} />
        <text x={30} y={34.5}>
          {percent}%
        </text>
      </svg>
      <p>
        <strong>
          {done} of {total} done
        </strong>
        {done === total ? 'Ready to launch' : `${total - done} to go before launch`}
      </p>
    </div>
  );
}

/** How much of the board is done. */
export function SummaryPanel(): ReactElement {
  // A derived value leaves optimistic changes out, so say when the list is ahead of it.
  const isBehind = useUnsentChanges().length > 0;
  return (
    <Panel title="Progress" aside={isBehind && <small>Saved changes only</small>}>
      <CacheBoundary
        fallback={<Skeleton label="progress" rows={2} shape="text" />}
        errorFallback={Failure}
      >
        <Summary />
      </CacheBoundary>
    </Panel>
  );
}
