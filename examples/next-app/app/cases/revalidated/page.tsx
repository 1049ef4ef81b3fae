import { unstable_cache } from 'next/cache';
import type { ReactElement } from 'react';
import { Sides } from '../sides';

// `export const revalidate` is not allowed with `cacheComponents`.
const getEdition = unstable_cache(async () => crypto.randomUUID(), ['edition'], { revalidate: 1 });

export default async function Page(): Promise<ReactElement> {
  return (
    <main data-edition={await getEdition()}>
      <Sides ttl={0} />
    </main>
  );
}
