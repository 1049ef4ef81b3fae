'use client';

import { useState, type ReactElement, type ReactNode } from 'react';
import { createCache, useCache, type Cache } from 'react-keyed-cache';
import { NextCacheProvider } from 'react-keyed-cache/next';

function createFilledCache(): Cache {
  const cache = createCache({ onError: (error) => console.error('Reported:', error) });
  cache.set('theme', 'dark');
  return cache;
}

function Theme(): ReactElement {
  const [theme] = useCache('theme', () => 'light');
  return <footer>{`Theme: ${theme}`}</footer>;
}

/** Fills a store of its own before the provider takes it, also in a prerender. */
export function Provider({ children }: { children: ReactNode }): ReactElement {
  const [cache] = useState(createFilledCache);
  return (
    <NextCacheProvider cache={cache}>
      {children}
      <Theme />
    </NextCacheProvider>
  );
}
