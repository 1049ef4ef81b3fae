import { after, connection } from 'next/server';
import { Suspense, type ReactElement } from 'react';
import { cache, cached, loadContext } from 'react-keyed-cache';
import { getSide } from '../../data';
import { getFailing } from './failing';
import { Prefetcher } from './prefetcher';

interface Props {
  params: Promise<{ way: string }>;
}

const getEndless = cached('endless', (way: string) => {
  loadContext().signal.addEventListener('abort', () => console.info(`Aborted by ${way}`));
  console.info(`Waiting for ${way}`);
  return new Promise<never>(() => {});
});

async function Loads({ params }: Props): Promise<ReactElement> {
  await connection();
  const { way } = await params;
  // When the client has gone, Next.js aborts only a navigation, and only without `cacheComponents`.
  if (way.startsWith('cancelled')) after(() => cache.cancel());
  if (way !== 'completion') await getEndless(way);
  void getEndless.prefetch(way);
  void getFailing.prefetch('a Server Component');
  after(async () => console.info(await getSide('after')));
  return <Prefetcher />;
}

/** Starts loads that would outlive the response. */
export default function Page(props: Props): ReactElement {
  return (
    <Suspense fallback="Waiting">
      <Loads {...props} />
    </Suspense>
  );
}
