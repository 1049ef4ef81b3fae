export { injectIntoReadable } from './inject-readable';
export { injectIntoWritable } from './inject-writable';
export type { StreamOptions } from './injector';
export { runWithCache } from './run-with-cache';
