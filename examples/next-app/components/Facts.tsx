'use client';

import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getFacts } from '../data/shared';

export function Facts({ origin }: { origin: string }): ReactElement {
  const [facts] = useCache(getFacts, [origin]);
  return (
    <p>
      Released in {facts.released.getUTCFullYear()}, as loaded by {facts.origin}.
    </p>
  );
}
