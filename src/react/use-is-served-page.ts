import { useSyncExternalStore } from 'use-sync-external-store/shim';
import { noop } from '../data/deferred';
import { isServer } from './context';

const subscribe = (): typeof noop => noop;

/** Whether this render makes the server's HTML or hydrates it. */
export function useIsServedPage(): boolean {
  let isServed = isServer();
  // Both snapshots are equal, so that the end of hydration causes no second render.
  useSyncExternalStore(subscribe, noop, () => void (isServed = true));
  return isServed;
}
