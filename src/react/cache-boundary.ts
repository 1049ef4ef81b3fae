import {
  Component,
  createElement,
  Suspense,
  type ErrorInfo,
  type ReactElement,
  type ReactNode,
} from 'react';
import { isNavigation } from '../data/navigation';
import { isSameList } from '../data/plain';
import type { Store } from '../store/state';
import { forgetFailures } from '../suspense/failures';
import { useStoreInScope } from './context';

/** The props of `CacheBoundary`. */
export interface CacheBoundaryProps {
  /** Shown while anything inside is suspended. */
  fallback: ReactNode;
  /** Renders an error. `retry` loads again and shows the children; it can be an event handler. */
  errorFallback: (props: { error: unknown; retry: () => void }) => ReactNode;
  /** While an error is shown, a change in any of these retries. */
  resetKeys?: readonly unknown[];
  /** Hears each error that the boundary catches. */
  onError?: (error: unknown, info: ErrorInfo) => void;
  children?: ReactNode;
}

type Props = CacheBoundaryProps & { store: Store | undefined };

interface State {
  /** An object, since `undefined` can be thrown too. */
  caught?: { error: unknown };
}

class Catcher extends Component<Props, State> {
  override state: State = {};
  private stopListening?: () => void;

  static getDerivedStateFromError(error: unknown): State {
    // Next.js's own boundary, further up, carries out a `redirect()` or `notFound()`.
    if (isNavigation(error)) throw error;
    return { caught: { error } };
  }

  private readonly retry = (): void => {
    if (this.props.store) forgetFailures(this.props.store);
    this.setState({ caught: undefined });
  };

  /** Listens for the network's return while an error is shown. */
  private listen(): void {
    const environment = this.state.caught && this.props.store?.defaults.environment;
    this.stopListening?.();
    this.stopListening = environment?.subscribe((trigger) => {
      if (trigger === 'reconnect') this.retry();
    });
  }

  override componentDidMount(): void {
    this.listen();
  }

  override componentDidUpdate({ resetKeys = [], store }: Props, before: State): void {
    const { caught } = this.state;
    const isOtherStore = store !== this.props.store;
    if (caught !== before.caught || isOtherStore) this.listen();
    // The change that brought the error about is no reason to retry.
    if (!caught || !before.caught) return;
    if (isOtherStore || !isSameList(resetKeys, this.props.resetKeys ?? [])) this.retry();
  }

  override componentWillUnmount(): void {
    this.stopListening?.();
    this.stopListening = undefined;
  }

  override componentDidCatch(error: unknown, info: ErrorInfo): void {
    this.props.onError?.(error, info);
  }

  override render(): ReactNode {
    const { fallback, errorFallback, children } = this.props;
    const { caught } = this.state;
    return caught
      ? createElement(ErrorView, { errorFallback, error: caught.error, retry: this.retry })
      : createElement(Suspense, { fallback }, children);
  }
}

/** Lets `errorFallback` use hooks, and keeps its elements mounted when it is a new inline function. */
function ErrorView({
  errorFallback,
  ...props
}: Pick<Props, 'errorFallback'> & Parameters<Props['errorFallback']>[0]): ReactNode {
  return errorFallback(props);
}

/**
 * Suspense and an error boundary in one. It knows when it resets, so `retry` always loads at once.
 * It also retries by itself when the network returns.
 *
 * @example
 * <CacheBoundary
 *   fallback={<p>Loading…</p>}
 *   errorFallback={({ retry }) => <button onClick={retry}>Try again</button>}
 * >
 *   <Todos />
 * </CacheBoundary>
 */
export function CacheBoundary(props: CacheBoundaryProps): ReactElement {
  const store = useStoreInScope();
  if (typeof props.errorFallback !== 'function') {
    throw new TypeError(
      '"errorFallback" must be a function, as in ({ error, retry }) => <Failed onRetry={retry} />',
    );
  }
  return createElement(Catcher, { ...props, store });
}
