import type { ReactElement } from 'react';
import { cache, dehydrate, HydrateCache } from 'react-keyed-cache';
import { Facts } from '../../../components/Facts';
import { getFacts } from '../../../data/shared';

/** With `cacheComponents` on, all of this is prerendered: no Suspense boundary surrounds it. */
export default async function Page(): Promise<ReactElement> {
  await getFacts('a Server Component');
  return (
    <HydrateCache snapshot={dehydrate(cache)}>
      <h1>About</h1>
      <Facts origin="a Server Component" />
      <Facts origin="a client component" />
    </HydrateCache>
  );
}
