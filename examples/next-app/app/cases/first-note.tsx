'use client';

import type { ReactElement } from 'react';
import { useCacheState } from 'react-keyed-cache';
import { getFirstNote } from './data';

export function FirstNote(): ReactElement {
  const { value = 'loading' } = useCacheState(getFirstNote);
  return <p>First note: {value}</p>;
}
