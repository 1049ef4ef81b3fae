import { useSyncExternalStore, type ReactElement } from 'react';
import { invalidate } from 'react-keyed-cache';
import type { Backend } from '../../../../mocks/backend';
import { Choice } from '../ui/Choice';
import './BackendControls.css';

const failures = {
  none: 'Healthy',
  writes: 'Refuse writes',
  answers: 'Lose answers',
  all: 'Fail all',
  unreachable: 'Unreachable',
};

const startsOpen = matchMedia('(min-width: 720px)').matches;

/** The strip above the app that slows down and breaks the mock backend. */
export function BackendControls({ backend }: { backend: Backend }): ReactElement {
  const { conditions, requestCount, configure, resetData } = backend;
  const { latency, failure, isPaused } = useSyncExternalStore(conditions.subscribe, conditions.get);
  const requests = useSyncExternalStore(requestCount.subscribe, requestCount.get);

  function reset(): void {
    resetData();
    invalidate();
  }

  return (
    <aside className="backend" aria-label="Mock backend">
      <details open={startsOpen}>
        <summary>Mock backend</summary>
        <div className="controls">
          <label>
            Latency
            <input
              type="range"
              max={3000}
              step={100}
              value={latency}
              onChange={(event) => configure({ latency: event.target.valueAsNumber })}
            />
            <span className="latency">{latency} ms</span>
          </label>
          <Choice
            label="Failure"
            options={failures}
            value={failure}
            onChange={(next) => configure({ failure: next })}
          />
          <label>
            <input
              type="checkbox"
              checked={isPaused}
              onChange={(event) => configure({ isPaused: event.target.checked })}
            />
            Hold answers
          </label>
          <button className="button" onClick={reset}>
            Reset data
          </button>
        </div>
      </details>
      <p className="requests">
        Requests <b>{requests}</b>
      </p>
    </aside>
  );
}
