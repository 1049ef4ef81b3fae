import type { ReactElement } from 'react';
import { cache, dehydrate, HydrateCache } from 'react-keyed-cache';
import { getSide } from './data';
import { Side } from './side';

/** Shows values from a snapshot and from a client component's own load, and one that never expires. */
export async function Sides({ ttl }: { ttl: number }): Promise<ReactElement> {
  await Promise.all([getSide('snapshot'), getSide('lasting')]);
  return (
    <HydrateCache snapshot={dehydrate(cache)}>
      <section aria-label="Sides">
        <Side name="snapshot" ttl={ttl} />
        <Side name="stream" ttl={ttl} />
        <Side name="lasting" />
      </section>
    </HydrateCache>
  );
}
