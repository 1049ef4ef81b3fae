import type { ReactElement } from 'react';
import { cache, useCacheState, useMutation } from 'react-keyed-cache';
import { api } from '../data/api';
import { getSession } from '../data/reads';
import { useNotify } from '../ui/Notices';
import { useIsOnline } from '../ui/useIsOnline';
import './Header.css';

/** The name of the board and who is signed in. It never suspends, so it needs no boundary. */
export function Header(): ReactElement {
  const isOnline = useIsOnline();
  const notify = useNotify();
  const { value: session } = useCacheState(getSession, []);
  const [signOut, { isPending }] = useMutation(api.signOut, {
    // Drops this user's data from memory, from storage and from the other tabs.
    onSuccess: () => cache.clear(),
    onError: (error) => notify({ title: 'You are still signed in', error }),
  });

  return (
    <header className="header">
      <img src="./logo.svg" alt="" width={32} height={32} />
      <h1>Launch board</h1>
      <span className="offline" role="status">
        {!isOnline && 'Offline: showing saved data'}
      </span>
      {session?.user && (
        <div className="account">
          <span>{session.user}</span>
          <button className="button" disabled={isPending} onClick={() => signOut()}>
            Sign out
          </button>
        </div>
      )}
    </header>
  );
}
