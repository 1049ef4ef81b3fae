import type { ReactElement } from 'react';
import './Failure.css';
import { messageOf } from './format';
import { Icon } from './Icon';

interface FailureProps {
  error: unknown;
  retry: () => void;
}

/** Says why something did not load. It is the `errorFallback` of every `CacheBoundary`. */
export function Failure({ error, retry }: FailureProps): ReactElement {
  return (
    <div className="failure" role="alert">
      <Icon name="warning" />
      <strong>This did not load</strong>
      <p>{messageOf(error)}</p>
      <button className="button" onClick={retry}>
        Try again
      </button>
    </div>
  );
}
