import { cache, pendingMutations } from 'react-keyed-cache';
import { outbox, type OutboxOptions } from 'react-keyed-cache/outbox';
import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';

interface Session {
  userId: string;
  mutations: OutboxOptions['mutations'];
  onSignOut: () => void;
}

/** Call it when the user is known, and render the app once it resolves. */
export async function signIn({ userId, mutations, onSignOut }: Session) {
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

  // This hears a sign-out in this tab or in any other.
  const unsubscribe = cache.subscribe(({ type }) => {
    if (type !== 'clear') return;
    isSignedIn = false;
    for (const stop of [unsubscribe, box.stop, stored.stop, stopSyncing]) stop();
    onSignOut();
  });
  await Promise.all([stored.ready, box.ready]);

  return async function signOut({ keepUnsent = false } = {}): Promise<void> {
    if (!isSignedIn) return;
    const { length } = pendingMutations().list();
    if (keepUnsent) box.stop();
    else if (length && !confirm(`Discard ${length} unsent changes?`)) return;
    cache.clear();
    await stored.flush();
  };
}
