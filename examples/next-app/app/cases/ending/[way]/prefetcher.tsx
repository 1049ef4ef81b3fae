'use client';

import { getFailing } from './failing';

export function Prefetcher(): null {
  if (typeof window === 'undefined') void getFailing.prefetch('a client component');
  return null;
}
