'use client';

// Next.js has no export map, so Node finds this module only by its full file name.
import { useServerInsertedHTML } from 'next/navigation.js';
import { useState, type ReactElement, type ReactNode } from 'react';
import { stopRetryingPrefetches } from '../requests/ending';
import { checkCacheable } from '../snapshots/dehydrate';
import { receiveStream } from '../snapshots/stream';
import type { Store } from '../store/state';
import type { Filter } from '../store/types';
import { CacheProvider, type CacheProviderProps } from '../react/cache-provider';
import { isServer, required, useStoreInScope } from '../react/context';
import { createCollector, type Collector } from './collector';

/** The props of `NextCacheProvider`. */
export interface NextCacheProviderProps extends CacheProviderProps {
  /** The page's Content Security Policy nonce, put on each script. */
  nonce?: string;
  /** Which entries travel with the stream. Default: all that have a key. */
  filter?: Filter;
  /** As for `dehydrate`. Default: `true`, since Next.js does not say which pages it prerenders. */
  cacheable?: boolean;
}

function startSending(
  store: Store,
  { filter, cacheable = true }: NextCacheProviderProps,
): Collector {
  checkCacheable({ cacheable });
  // Nothing tells a client component that the response has ended.
  stopRetryingPrefetches(store);
  return createCollector(store, { filter, cacheable });
}

/**
 * Sends the store's values on the server, and takes them in the browser. It wraps the app because
 * resuming a prerender runs only the ancestors of what was left out.
 */
function Transport(props: NextCacheProviderProps): ReactNode {
  const { nonce, children } = props;
  const store = required(useStoreInScope());
  const [collector] = useState(() =>
    isServer() ? startSending(store, props) : void receiveStream(store),
  );
  // Next.js calls this before each piece of HTML that it sends, and once more at the end.
  useServerInsertedHTML(() => {
    const code = collector?.takeScript();
    return code ? <script nonce={nonce} dangerouslySetInnerHTML={{ __html: code }} /> : null;
  });
  return children;
}

/**
 * A `CacheProvider` for the root layout of the App Router. What client components load while the
 * server renders them travels with the stream, so the browser does not load it again.
 *
 * @example
 * <body><NextCacheProvider>{children}</NextCacheProvider></body>
 */
export function NextCacheProvider({ cache, ...props }: NextCacheProviderProps): ReactElement {
  return (
    <CacheProvider cache={cache}>
      <Transport {...props} />
    </CacheProvider>
  );
}
