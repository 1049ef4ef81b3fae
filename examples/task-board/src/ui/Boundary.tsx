import { Suspense, type ReactElement, type ReactNode } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import './Boundary.css';
import { messageOf } from './format';
import { Icon } from './Icon';
import { useIsOnline } from './useIsOnline';

interface BoundaryProps {
  fallback: ReactNode;
  /** A failure is put behind when one of these changes. */
  resetKeys?: unknown[];
  children: ReactNode;
}

function Failure({ error, resetErrorBoundary }: FallbackProps): ReactElement {
  return (
    <div className="failure" role="alert">
      <Icon name="warning" />
      <strong>This did not load</strong>
      <p>{messageOf(error)}</p>
      {/* Resetting is all that a retry takes: the hook that threw loads again. */}
      <button className="button" onClick={() => resetErrorBoundary()}>
        Try again
      </button>
    </div>
  );
}

/** Shows `fallback` while its children load, and a way to try again when they fail. */
export function Boundary({ fallback, resetKeys = [], children }: BoundaryProps): ReactElement {
  const isOnline = useIsOnline();
  return (
    <ErrorBoundary FallbackComponent={Failure} resetKeys={[isOnline, ...resetKeys]}>
      <Suspense fallback={fallback}>{children}</Suspense>
    </ErrorBoundary>
  );
}
