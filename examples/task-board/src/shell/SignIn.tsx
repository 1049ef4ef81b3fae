import type { ReactElement } from 'react';
import { useMutation } from 'react-keyed-cache';
import { api } from '../data/api';
import { getSession } from '../data/reads';
import { useNotify } from '../ui/Notices';
import './SignIn.css';

/** What a signed-out user sees. */
export function SignIn(): ReactElement {
  const notify = useNotify();
  const [signIn, { isPending }] = useMutation(api.signIn, {
    invalidates: [getSession.key()],
    onError: (error) => notify({ title: 'You were not signed in', error }),
  });

  return (
    <section className="card sign-in">
      <h2>You are signed out</h2>
      <p>Your tasks are gone from the cache, in this tab and in any other.</p>
      <button className="button primary" autoFocus disabled={isPending} onClick={() => signIn()}>
        Sign in
      </button>
    </section>
  );
}
