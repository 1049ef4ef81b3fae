import type { ReactElement } from 'react';
import { useCacheState } from 'react-keyed-cache';
import { getBuild } from '../data/reads';
import { Failure } from '../ui/Failure';
import { Skeleton } from '../ui/Skeleton';
import './BuildPanel.css';
import { Panel } from './Panel';

/** The build in progress. There is no timer or connection here: the stream's entry has both. */
export function BuildPanel(): ReactElement {
  const { status, value: build, error, isLoading, invalidate } = useCacheState(getBuild, []);

  // A live stream that has a value is loading only while it reconnects.
  const connection = (
    <span className={isLoading ? 'tag medium' : 'tag done'}>
      {isLoading ? 'Reconnecting…' : 'Live'}
    </span>
  );

  return (
    <Panel title="Build" aside={status === 'success' && connection}>
      {status === 'loading' && <Skeleton label="build" rows={3} shape="text" />}
      {status === 'error' && <Failure error={error} retry={invalidate} />}
      {status === 'success' && (
        <div className="build" aria-busy={isLoading}>
          <strong>Build {build.number}</strong>
          <ol>
            {build.stages.map(({ name, state, percent }) => (
              <li key={name} data-state={state} aria-label={`${name}: ${state}`}>
                <div>
                  <span style={{ width: `${percent}%` }} />
                </div>
                {name}
              </li>
            ))}
          </ol>
        </div>
      )}
    </Panel>
  );
}
