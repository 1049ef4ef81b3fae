'use client';

import type { ReactElement } from 'react';
import { useCache, useCacheState } from 'react-keyed-cache';
import { readThroughAction } from '../../actions';
import { getGuarded } from '../../data';

export function Suspending(): ReactElement {
  const [text, reload] = useCache(getGuarded);
  return <button onClick={reload}>{text}</button>;
}

export function NotSuspending(): ReactElement {
  const { status, value, invalidate } = useCacheState(getGuarded);
  return <button onClick={invalidate}>{value ?? status}</button>;
}

/** Gets its first value from a snapshot, so that the action never runs during a render. */
export function ReloadingByAction(): ReactElement {
  const [text, reload] = useCache(getGuarded.key(), () => readThroughAction());
  return <button onClick={reload}>{text}</button>;
}
