import { persist } from 'react-keyed-cache/persist';
import { syncTabs } from 'react-keyed-cache/tabs';
import { ACTIVITY_KEY, getSession, getTask, getTasks } from './reads';

/** Keeps the cache across reloads and in step across tabs. Call it before the first render. */
export function startAddons(): void {
  // The build status is left out: it would be stale long before the next visit.
  persist({ include: [getSession.key(), getTasks.key(), getTask.key(), ACTIVITY_KEY] });
  syncTabs();
}
