import { Profiler, type ReactNode } from 'react';
import { cached, useCache, type ReadOptions } from 'react-keyed-cache';

/** What each reader takes. The shared forms read the key `['item', id]`. */
export interface ReaderProps {
  load: (...args: unknown[]) => unknown;
  /** Default: 1. `null` skips the read. */
  id?: unknown;
  options?: ReadOptions;
}

/** Shows a value read through the private form, with an inline function. A click invalidates. */
export function PrivateReader({ load, id = 1, options }: ReaderProps): ReactNode {
  const [value, invalidate] = useCache(() => load(id), id === null ? null : [id], options);
  return <span onClick={invalidate}>{String(value)}</span>;
}

/** Shows a value read through the keyed form. A click invalidates. */
export function KeyedReader({ load, id = 1, options }: ReaderProps): ReactNode {
  const [value, invalidate] = useCache(id === null ? null : ['item', id], () => load(id), options);
  return <span onClick={invalidate}>{String(value)}</span>;
}

/** Shows a value read through a `cached` function. A click invalidates. */
export function CachedReader({ load, id = 1, options }: ReaderProps): ReactNode {
  const [value, invalidate] = useCache(cached('item', load), id === null ? null : [id], options);
  return <span onClick={invalidate}>{String(value)}</span>;
}

/** The forms that share an entry, for `describe.each`. */
export const sharedForms = [
  ['keyed', KeyedReader],
  ['cached', CachedReader],
] as const;

/** All three forms of `useCache`, for `describe.each`. */
export const allForms = [['private', PrivateReader], ...sharedForms] as const;

/** Calls `onCommit` each time React commits a render of anything inside. */
export function Commits(props: { onCommit: () => void; children: ReactNode }): ReactNode {
  return (
    <Profiler id="commits" onRender={props.onCommit}>
      {props.children}
    </Profiler>
  );
}
