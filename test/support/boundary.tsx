import { Component, Suspense, type ReactNode } from 'react';
import { onTestFinished } from 'vitest';
import { silenceLog } from './log';

interface BoundaryProps {
  children?: ReactNode;
  /** Hears each error that the boundary catches. */
  onError?: (error: unknown) => void;
  /** Leaves suspending to a boundary further up. */
  errorsOnly?: boolean;
}

interface BoundaryState {
  caught?: { error: unknown };
}

/**
 * An error boundary around a Suspense boundary, neither of which knows the cache. It shows
 * `loading` while suspended, and after a failure a button, `failed: <message>`, that resets it.
 */
export class Boundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { caught: { error } };
  }

  override componentDidCatch(error: unknown): void {
    this.props.onError?.(error);
  }

  override render(): ReactNode {
    const { caught } = this.state;
    if (!caught && this.props.errorsOnly) return this.props.children;
    if (!caught) return <Suspense fallback="loading">{this.props.children}</Suspense>;
    return (
      <button onClick={() => this.setState({ caught: undefined })}>
        failed: {caught.error instanceof Error ? caught.error.message : String(caught.error)}
      </button>
    );
  }
}

/** Keeps React's reports of caught errors out of the output until the current test ends. */
export function silenceCaughtErrors(): void {
  silenceLog();
  // React 18 also replays each caught error as an event on the window.
  const swallow = (event: Event): void => event.preventDefault();
  window.addEventListener('error', swallow);
  onTestFinished(() => window.removeEventListener('error', swallow));
}
