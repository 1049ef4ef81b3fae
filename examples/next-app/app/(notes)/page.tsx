import { Suspense, type ReactElement } from 'react';
import { cache, dehydrate, HydrateCache } from 'react-keyed-cache';
import { Activity } from '../../components/Activity';
import { Notes } from '../../components/Notes';
import { Panel } from '../../components/Panel';
import { getProfile, getUser } from '../../data/session';
import { getNotes } from '../../data/shared';

async function Footer(): Promise<ReactElement> {
  // The second call in this request, which loads nothing.
  const profile = await getProfile();
  return <footer>Signed in as {profile.name}</footer>;
}

async function Dashboard(): Promise<ReactElement> {
  const user = await getUser();
  // Not awaited: the load goes to the client component as a promise.
  void getNotes.prefetch(user);
  const profile = await getProfile();

  return (
    <HydrateCache snapshot={dehydrate(cache, 'notes')}>
      <h1>Notes of {profile.name}</h1>
      <Panel title="Notes">
        <Notes user={user} />
      </Panel>
      <Panel title="Activity">
        <Activity user={user} />
      </Panel>
      <Footer />
    </HydrateCache>
  );
}

export default function Page(): ReactElement {
  return (
    <Suspense fallback={<p role="status">Signing in…</p>}>
      <Dashboard />
    </Suspense>
  );
}
