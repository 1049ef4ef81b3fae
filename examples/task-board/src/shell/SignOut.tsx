import { useId, useRef, type ReactElement } from 'react';
import { cache, useMutation } from 'react-keyed-cache';
import { api } from '../data/api';
import { useUnsentChanges } from '../data/outbox';
import { countOf } from '../ui/format';
import { useNotify } from '../ui/Notices';
import './SignOut.css';

/** Signs out. That empties the outbox, so with unsent changes it asks first. */
export function SignOut(): ReactElement {
  const notify = useNotify();
  const unsent = useUnsentChanges().length;
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [signOut, { isPending }] = useMutation(api.signOut, {
    // Drops this user's data and unsent writes from memory, from storage and from the other tabs.
    onSuccess: () => cache.clear(),
    onError: (error) => notify({ title: 'You are still signed in', error }),
  });

  return (
    <>
      <button
        className="button"
        disabled={isPending}
        onClick={() => (unsent ? dialog.current?.showModal() : signOut())}
      >
        Sign out
      </button>
      <dialog ref={dialog} className="card sign-out" aria-labelledby={titleId}>
        <h2 id={titleId}>Sign out?</h2>
        {/* The outbox goes on sending while the question is open. */}
        <p>
          {unsent
            ? `You will lose ${countOf(unsent, 'unsent change')}.`
            : 'All your changes have now been saved.'}
        </p>
        <form method="dialog">
          <button className="button">Stay signed in</button>
          <button className="button danger" onClick={() => signOut()}>
            {unsent ? 'Discard and sign out' : 'Sign out now'}
          </button>
        </form>
      </dialog>
    </>
  );
}
