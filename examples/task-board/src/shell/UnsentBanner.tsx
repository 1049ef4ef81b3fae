import type { ReactElement } from 'react';
import { pendingMutations } from 'react-keyed-cache';
import { useUnsentChanges, type UnsentChange } from '../data/outbox';
import { countOf, messageOf } from '../ui/format';
import { Icon } from '../ui/Icon';
import { useIsOnline } from '../ui/useIsOnline';
import './UnsentBanner.css';

function Refused({ change, behind }: { change: UnsentChange; behind: number }): ReactElement {
  const { id, name, args, error } = change;
  const { title } = args[0];
  const { retry, discard } = pendingMutations();
  return (
    <div className="banner" role="alert">
      <Icon name="warning" />
      <div>
        <strong>
          {name === 'addTask' ? `“${title}” was not added` : `“${title}” was not changed`}
        </strong>
        <p>
          {messageOf(error)} {behind > 0 && `${countOf(behind, 'more change')} waiting.`}
        </p>
      </div>
      <footer>
        <button className="button primary" onClick={() => retry(id)}>
          Retry
        </button>
        <button className="button" onClick={() => discard(id)}>
          Discard
        </button>
      </footer>
    </div>
  );
}

function Waiting({ count }: { count: number }): ReactElement {
  const isOnline = useIsOnline();
  return (
    <div className="banner">
      <Icon name="upload" />
      <div>
        <strong>{countOf(count, 'unsent change')}</strong>
        <p>{isOnline ? 'Waiting for the server.' : 'Kept until you are back online.'}</p>
      </div>
    </div>
  );
}

/** Counts the unsent changes. One that the server refused holds up the rest until the user decides. */
export function UnsentBanner(): ReactElement {
  const changes = useUnsentChanges();
  const refused = changes.find(({ status }) => status === 'failed');
  return (
    <section className="unsent" aria-label="Unsent changes" aria-live="polite">
      {refused && <Refused change={refused} behind={changes.length - 1} />}
      {!refused && changes.length > 0 && <Waiting count={changes.length} />}
    </section>
  );
}
