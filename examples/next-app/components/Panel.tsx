// `errorFallback` is a function, which a Server Component cannot pass.
'use client';

import type { ReactElement, ReactNode } from 'react';
import { CacheBoundary } from 'react-keyed-cache';

function Failed({ retry }: { retry: () => void }): ReactElement {
  return <button onClick={retry}>Try again</button>;
}

/** A titled part of the page, which loads and fails by itself. */
export function Panel({ title, children }: { title: string; children: ReactNode }): ReactElement {
  const fallback = <p role="status">Loading {title.toLowerCase()}…</p>;
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      <CacheBoundary fallback={fallback} errorFallback={Failed}>
        {children}
      </CacheBoundary>
    </section>
  );
}
