import type { ReactElement } from 'react';
import { useCacheState } from 'react-keyed-cache';
import { getSession } from '../data/reads';
import { useIsOnline } from '../ui/useIsOnline';
import './Header.css';
import { SignOut } from './SignOut';

/** The name of the board and who is signed in. It never suspends, so it needs no boundary. */
export function Header(): ReactElement {
  const isOnline = useIsOnline();
  const { value: session } = useCacheState(getSession, []);

  return (
    <header className="header">
      <img src="./logo.svg" alt="" width={32} height={32} />
      <h1>Launch board</h1>
      <span role="status">{!isOnline && <span className="tag medium">Offline</span>}</span>
      {session?.user && (
        <div className="account">
          <span>{session.user}</span>
          <SignOut />
        </div>
      )}
    </header>
  );
}
