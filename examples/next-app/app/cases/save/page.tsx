'use client';

import { startTransition, type ReactElement } from 'react';
import { useMutation } from 'react-keyed-cache';
import { saveAndLeave } from '../actions';
import { getFirstNote } from '../data';
import { FirstNote } from '../first-note';

/** Runs a Server Action that writes and then redirects, in each way that React offers. */
export default function Page(): ReactElement {
  const [save] = useMutation(saveAndLeave, {
    optimistic: (draft) => draft.set(getFirstNote.key(), 'saving'),
    invalidates: [getFirstNote.key()],
    onSuccess: () => console.info('Saved'),
    onError: (error) => console.error('Not saved:', error),
  });
  const saveAndWait = async (text: string): Promise<void> => void (await save(text));

  return (
    <form action={() => saveAndWait('a form')}>
      <FirstNote />
      <button>a form</button>
      <button type="button" onClick={() => save('a handler')}>
        a handler
      </button>
      <button type="button" onClick={() => startTransition(() => saveAndWait('a transition'))}>
        a transition
      </button>
    </form>
  );
}
