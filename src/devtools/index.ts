'use client';

export { CacheDevtools, type CacheDevtoolsProps } from './cache-devtools';
