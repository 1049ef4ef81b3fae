import { budget } from './.size-limit.js';

// This budget is not met, so CI does not run it: see "Size" in docs/performance.md.
export default [budget('useCache and invalidate', 'index', '{ useCache, invalidate }', 6000)];
