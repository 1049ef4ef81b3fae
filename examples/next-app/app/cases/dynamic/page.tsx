import { headers } from 'next/headers';
import { Suspense, type ReactElement } from 'react';
import { cached } from 'react-keyed-cache';
import { logRetry } from '../data';
import { Sides } from '../sides';

/** In a prerender `headers()` rejects, which is how Next.js leaves this part for the request. */
const getHost = cached('host', async () => (await headers()).get('host'), { retry: logRetry });

async function ForRequest(): Promise<ReactElement> {
  await getHost();
  return <Sides ttl={0} />;
}

export default function Page(): ReactElement {
  return (
    <Suspense>
      <ForRequest />
    </Suspense>
  );
}
