import { cached, loadContext } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';

export const getProfile = cached('profile', (user: number) =>
  load('profile', user, loadContext().signal),
);

export const getNotes = cached('notes', (user: number) =>
  load('notes', user, loadContext().signal),
);

/** The route's loader. It names no store: `runWithCache` gives it the request's. */
export async function loadRoute(user: number): Promise<void> {
  // The shell waits for the profile only. The notes start now, and stream in when they are ready.
  void getNotes.prefetch(user);
  await getProfile(user);
}
