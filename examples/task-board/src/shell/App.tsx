import type { ReactElement } from 'react';
import { useCache } from 'react-keyed-cache';
import { getSession } from '../data/reads';
import { Boundary } from '../ui/Boundary';
import { Notices } from '../ui/Notices';
import { Board, BoardSkeleton } from './Board';
import { Header } from './Header';
import { LoadingBar } from './LoadingBar';
import { SignIn } from './SignIn';

function Screen(): ReactElement {
  const [{ user }] = useCache(getSession, []);
  return user ? <Board /> : <SignIn />;
}

/** The whole app. It uses the module-level store, so it needs no provider. */
export function App(): ReactElement {
  return (
    <Notices>
      <LoadingBar />
      <Header />
      <main>
        <Boundary fallback={<BoardSkeleton />}>
          <Screen />
        </Boundary>
      </main>
    </Notices>
  );
}
