import { useEffect, useLayoutEffect, useMemo, useState, type ReactElement } from 'react';
import { useCacheStore, type Cache } from '../index';
import { createRecorder } from './recording/recorder';

/** The props of `CacheDevtools`. */
export interface CacheDevtoolsProps {
  /** The store to show. Default: the one in scope. */
  cache?: Cache;
  /** Whether to record and render anything. Default: true, except in a production build. */
  enabled?: boolean;
  /** Whether the panel starts open rather than as a button. Default: false. */
  defaultOpen?: boolean;
  /** The corner of the window that holds the button. Default: `'bottom-right'`. */
  position?: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
}

const POSITIONS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'];

function Recording({
  cache,
  defaultOpen = false,
  position = 'bottom-right',
}: CacheDevtoolsProps): ReactElement | null {
  if (!POSITIONS.includes(position)) {
    throw new TypeError(`Invalid prop "position": it must be one of ${POSITIONS.join(', ')}.`);
  }
  const inScope = useCacheStore();
  const observed = cache === undefined ? inScope : cache;
  const recorder = useMemo(() => createRecorder(observed), [observed]);
  const [overlay, setOverlay] = useState<typeof import('./frame/overlay')>();

  // Ahead of the app's passive effects, whose prefetches would otherwise be missed.
  useLayoutEffect(() => recorder.start(), [recorder]);
  // Stopped here, since layout effects are also undone while a Suspense fallback hides the tree.
  useEffect(() => {
    recorder.start();
    return recorder.stop;
  }, [recorder]);

  // A chunk of its own, which an app that leaves the panel disabled never downloads.
  useEffect(() => {
    let isMounted = true;
    import('./frame/overlay').then(
      (loaded) => isMounted && setOverlay(loaded),
      (error: unknown) => console.error('CacheDevtools could not load its panel.', error),
    );
    return () => {
      isMounted = false;
    };
  }, []);

  return overlay ? (
    <overlay.Overlay recorder={recorder} defaultOpen={defaultOpen} position={position} />
  ) : null;
}

/**
 * A panel that shows a store's entries, their values, and why each load ran. It renders nothing on
 * a server, and nothing in production unless `enabled` is set.
 *
 * @example
 * <><App /><CacheDevtools /></>
 */
export function CacheDevtools({
  enabled = process.env.NODE_ENV !== 'production',
  ...props
}: CacheDevtoolsProps): ReactElement | null {
  return enabled && typeof document !== 'undefined' ? <Recording {...props} /> : null;
}
