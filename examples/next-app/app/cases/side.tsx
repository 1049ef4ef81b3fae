'use client';

import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getSide } from './data';

export function Side({ name, ttl }: { name: string; ttl?: number }): ReactElement {
  const [side] = useCache(getSide, [name], { ttl, reloadOn: ['mount'] });
  return <li>{side}</li>;
}
