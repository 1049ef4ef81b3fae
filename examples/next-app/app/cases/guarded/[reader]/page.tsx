import { connection } from 'next/server';
import { Suspense, type ReactElement } from 'react';
import { cache, dehydrate, HydrateCache } from 'react-keyed-cache';
import { Panel } from '../../../../components/Panel';
import { getGuarded } from '../../data';
import { NotSuspending, ReloadingByAction, Suspending } from './readers';

interface Props {
  params: Promise<{ reader: string }>;
}

async function Reader({ params }: Props): Promise<ReactElement> {
  await connection();
  const { reader } = await params;
  if (reader === 'server') return <p>{await getGuarded()}</p>;
  if (reader === 'action') await getGuarded();
  if (reader === 'prefetched') void getGuarded.prefetch();
  const Read = { state: NotSuspending, action: ReloadingByAction }[reader] ?? Suspending;
  return (
    <HydrateCache snapshot={dehydrate(cache)}>
      <Panel title="Guarded">
        <Read />
      </Panel>
    </HydrateCache>
  );
}

/** Reads a function that may call `redirect()` or `notFound()`, in the way that the path names. */
export default function Page({ params }: Props): ReactElement {
  return (
    <Suspense>
      <Reader params={params} />
    </Suspense>
  );
}
