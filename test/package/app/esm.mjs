import mainJob from './main-job.cjs';
import { invalidate, useCache } from 'react-keyed-cache';

await mainJob({ useCache, invalidate });
