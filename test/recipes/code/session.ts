import { cache, pendingMutations } from 'react-keyed-cache';
import { outbox, type OutboxOptions } from 'react-keyed-cache/outbox';
import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';

interface Session {
  userId: string;
  mutations: OutboxOptions['mutations'];
  onSignOut: () => void;
}

let stopLastSession: (() => void) | undefined;

/** Call it when the user is known, and render the app once it resolves. */
export async function signIn({ userId, mutations, onSignOut }: Session) {
  if (stopLastSession) {
    stopLastSession();
    cache.clear(); // now that it reaches neither the storage nor other tabs
  }
  const signIns = new BroadcastChannel('sign-ins');
  signIns.postMessage(userId);
  // This stores every key. It drops another version's records, so no user gets the last one's.
  const stored = persist({ include: [[]], version: userId });
  const box = outbox({
    mutations,
    owner: userId,
    // A write that meets an expired session waits for the next sign-in.
    classify: (error) => ((error as { status?: number }).status === 401 ? 'pause' : undefined),
  });
  const stopSyncing = syncTabs();
  let isSignedIn = true;

  const stop = (stopLastSession = () => {
    isSignedIn = false;
    for (const stopOne of [unsubscribe, box.stop, stored.stop, stopSyncing]) stopOne();
    signIns.close();
  });
  function end(): void {
    stop();
    onSignOut();
  }

  // This hears a sign-out in this tab or in any other.
  const unsubscribe = cache.subscribe(({ type }) => type === 'clear' && end());
  // Once another user has signed in, this tab's requests would carry that user's cookie.
  signIns.onmessage = ({ data }) => data !== userId && end();
  await Promise.all([stored.ready, box.ready]);

  return async function signOut({ keepUnsent = false } = {}): Promise<boolean> {
    if (!isSignedIn) return true;
    const { length } = pendingMutations().list();
    if (keepUnsent) box.stop();
    else if (length && !confirm(`Discard ${length} unsent changes?`)) return false;
    cache.clear();
    await stored.flush();
    return true;
  };
}
