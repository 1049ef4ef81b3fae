import mainJob from './main-job.cjs';
import { createRequire } from 'node:module';
import { useCache } from 'react-keyed-cache';

const { invalidate } = createRequire(import.meta.url)('react-keyed-cache/core');

await mainJob({ useCache, invalidate });
