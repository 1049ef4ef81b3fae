import { createCache } from 'react-keyed-cache/core';
import { runWithCache } from 'react-keyed-cache/server';
import { getProfile } from '../../data/session';

/** React gives a route handler no request scope, so each call loads unless `runWithCache` makes one. */
export async function GET(): Promise<Response> {
  const unscoped = await getProfile();
  const scoped = await runWithCache(createCache(), async () => [
    await getProfile(),
    await getProfile(),
  ]);
  return Response.json([unscoped, ...scoped].map(({ name }) => name));
}
