import type { ReactElement } from 'react';
import { CacheBoundary, useCachePages } from 'react-keyed-cache';
import { getActivity } from '../data/reads';
import { Failure } from '../ui/Failure';
import { messageOf, timeAgo } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Skeleton } from '../ui/Skeleton';
import './ActivityPanel.css';
import { Panel } from './Panel';

function ActivityFeed(): ReactElement {
  const [pages, { loadNext, hasNext, isLoadingMore, error }] = useCachePages(getActivity, []);
  const items = pages.flatMap((page) => page.items);

  return (
    <div className="activity">
      <ol>
        {items.map(({ id, action, title, at }) => (
          <li key={id} data-action={action}>
            <Icon name={action} />
            <p>
              {title}
              <small>
                {action} {timeAgo(at)}
              </small>
            </p>
          </li>
        ))}
      </ol>
      {error !== undefined && (
        <p className="problem" role="alert">
          {messageOf(error)}
        </p>
      )}
      {/* Not `disabled`, which would drop the keyboard's focus. A second press loads nothing more. */}
      <button
        className="button"
        aria-disabled={isLoadingMore || !hasNext}
        onClick={() => loadNext()}
      >
        {isLoadingMore ? 'Loading…' : hasNext ? 'Show older' : 'Nothing older'}
      </button>
    </div>
  );
}

/** What has happened on the board, a page at a time. */
export function ActivityPanel(): ReactElement {
  return (
    <Panel title="Activity">
      <CacheBoundary fallback={<Skeleton label="activity" rows={6} />} errorFallback={Failure}>
        <ActivityFeed />
      </CacheBoundary>
    </Panel>
  );
}
