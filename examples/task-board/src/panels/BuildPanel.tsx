import type { ReactElement } from 'react';
import { useCacheState } from 'react-keyed-cache';
import { BUILD_TTL, getBuild } from '../data/reads';
import { messageOf } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Skeleton } from '../ui/Skeleton';
import './BuildPanel.css';
import { Panel } from './Panel';

/** The build in progress. There is no timer here: the entry's `ttl` does the refreshing. */
export function BuildPanel(): ReactElement {
  const { status, value: build, error, updatedAt, invalidate } = useCacheState(getBuild, []);

  const refresh = (
    <button className="icon-button" aria-label="Refresh now" onClick={invalidate}>
      <Icon name="reopened" />
    </button>
  );

  return (
    <Panel title="Build" aside={refresh}>
      {status === 'loading' && <Skeleton label="build" rows={4} shape="text" />}
      {status === 'success' && (
        <div className="build">
          <strong>Build {build.number}</strong>
          <ol>
            {build.stages.map(({ name, state }) => (
              <li key={name} data-state={state} aria-label={`${name}: ${state}`}>
                {name}
              </li>
            ))}
          </ol>
          <footer>
            <span
              key={updatedAt}
              className="countdown"
              style={{ animationDuration: `${BUILD_TTL}ms` }}
            />
            <small>Fresh for {BUILD_TTL / 1000} s</small>
            <small>
              Loaded <time>{new Date(updatedAt).toLocaleTimeString()}</time>
            </small>
          </footer>
        </div>
      )}
      {error !== undefined && <p className="problem">{messageOf(error)}</p>}
    </Panel>
  );
}
