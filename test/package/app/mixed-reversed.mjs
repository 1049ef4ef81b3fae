import mainJob from './main-job.cjs';
import { createRequire } from 'node:module';
import { invalidate } from 'react-keyed-cache/core';

const { useCache } = createRequire(import.meta.url)('react-keyed-cache');

await mainJob({ useCache, invalidate });
