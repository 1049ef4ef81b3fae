import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getTasks } from '../data/reads';
import { Boundary } from '../ui/Boundary';
import { Skeleton } from '../ui/Skeleton';
import { Panel } from './Panel';
import './SummaryPanel.css';

function Summary(): ReactElement {
  // The same entry as the unfiltered list, so the two share a request. With `select`, this renders
  // again only when a count changes.
  const [{ done, total }] = useCache(getTasks, ['all', ''], {
    select: (tasks) => ({ done: tasks.filter((task) => task.isDone).length, total: tasks.length }),
  });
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
  return (
    <Panel title="Progress">
      <Boundary fallback={<Skeleton label="progress" rows={2} shape="text" />}>
        <Summary />
      </Boundary>
    </Panel>
  );
}
