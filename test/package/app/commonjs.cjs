const mainJob = require('./main-job.cjs');
const { invalidate, useCache } = require('react-keyed-cache');

mainJob({ useCache, invalidate });
