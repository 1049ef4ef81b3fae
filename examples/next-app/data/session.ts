import { headers } from 'next/headers';
import { cached, loadContext } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';
import { userOf } from '../../notes-backend/backend';

/** Returns the user that the request's cookie names. */
export async function getUser(): Promise<number> {
  return userOf((await headers()).get('cookie'));
}

/** Its key is the same for every user, which is safe because each request has its own store. */
export const getProfile = cached('profile', async () => {
  const { signal } = loadContext();
  return load('profile', await getUser(), signal);
});
