import type { ReactElement } from 'react';
import { CacheBoundary, useCache } from 'react-keyed-cache';
import { getSession } from '../data/reads';
import { Failure } from '../ui/Failure';
import { Notices } from '../ui/Notices';
import { Board, BoardSkeleton } from './Board';
import { Header } from './Header';
import { LoadingBar } from './LoadingBar';
import { SignIn } from './SignIn';
import { UnsentBanner } from './UnsentBanner';

function Screen(): ReactElement {
  const [{ user }] = useCache(getSession, []);
  return user ? <Board user={user} /> : <SignIn />;
}

/** The whole app. It uses the module-level store, so it needs no provider. */
export function App(): ReactElement {
  return (
    <Notices>
      <LoadingBar />
      <UnsentBanner />
      <Header />
      <main>
        <CacheBoundary fallback={<BoardSkeleton />} errorFallback={Failure}>
          <Screen />
        </CacheBoundary>
      </main>
    </Notices>
  );
}
