import { flushSync } from 'react-dom';
import { cache, cached, useCache, useMutation } from 'react-keyed-cache';

export const getInbox = cached('inbox', async (userId: number, locale: string) => {
  const response = await fetch(`/api/users/${userId}/inbox?locale=${locale}`);
  if (!response.ok) throw new Error(`Inbox: status ${response.status}`);
  return response.text();
});

async function endSession(): Promise<void> {
  const response = await fetch('/api/session', { method: 'DELETE' });
  if (!response.ok) throw new Error(`Logout: status ${response.status}`);
}

interface InboxProps {
  userId: number;
  locale: string;
  /** Sets the state that replaces the signed-in screen. */
  onSignedOut: () => void;
}

export function Inbox({ userId, locale, onSignedOut }: InboxProps) {
  const [inbox] = useCache(getInbox, [userId, locale]);
  const [signOut] = useMutation(endSession, {
    onSuccess() {
      // Unmount the readers first: one that is still mounted loads again after clear().
      flushSync(onSignedOut);
      cache.clear();
    },
  });
  return (
    <>
      <p>{inbox}</p>
      <button onClick={() => signOut()}>Sign out</button>
    </>
  );
}
