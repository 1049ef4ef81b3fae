import { dirname } from 'node:path';

const cacheComponents = process.env.CACHE_COMPONENTS === '1';

/** @type {import('next').NextConfig} */
export default {
  cacheComponents,
  // A nonce differs for each request, so a page that has one cannot be prerendered.
  env: { USES_NONCE: cacheComponents ? '' : 'yes' },
  // The backend lives beside this app.
  turbopack: { root: dirname(import.meta.dirname) },
};
