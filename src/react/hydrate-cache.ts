import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import { soon } from '../data/deferred';
import type { Snapshot } from '../snapshots/format';
import { applySnapshot } from '../snapshots/hydrate';
import { flush } from '../store/events';
import { required, useStoreInScope } from './context';
import { useIsServedPage } from './use-is-served-page';

/** The props of `HydrateCache`. */
export interface HydrateCacheProps {
  /** What `dehydrate` or `parseSnapshot` returned. With `undefined` or `null`, nothing is applied. */
  snapshot: Snapshot | null | undefined;
  children?: ReactNode;
}

/**
 * Applies a snapshot to the store in scope before its children render. Rendering it again, as a
 * router does on going back, undoes nothing.
 *
 * @example
 * <HydrateCache snapshot={dehydrate(cache)}><Todos /></HydrateCache>
 */
export function HydrateCache({ snapshot, children }: HydrateCacheProps): ReactElement {
  const store = required(useStoreInScope());
  const isServedPage = useIsServedPage();
  if (snapshot !== undefined && snapshot !== null) {
    applySnapshot(store, snapshot, isServedPage ? 'page' : 'navigation');
    if (store.pendingCalls.length) soon(() => flush(store));
  }
  return createElement(Fragment, null, children);
}
