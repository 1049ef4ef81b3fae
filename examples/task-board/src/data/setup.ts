import { configure } from 'react-keyed-cache';
import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';
import { getActivity, getProgress, getSession, getTask, getTasks } from './reads';

/** Sets the defaults, and keeps the cache across reloads and tabs. Call it before the first render. */
export function setUpCache(): void {
  configure({
    // Fresh for 30 seconds, and then reloaded when the user comes back to it rather than polled.
    ttl: 30_000,
    reloadOn: ['mount', 'focus', 'reconnect'],
    // Offline, every reload fails, and old data is better than none.
    keepOnError: true,
  });
  // The build is left out: it would be over long before the next visit.
  const stored = [getSession, getTasks, getTask, getProgress, getActivity];
  persist({ include: stored.map((read) => read.key()) });
  syncTabs();
}
