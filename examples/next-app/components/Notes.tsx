'use client';

import type { ReactElement } from 'react';
import { useCache, useMutation } from 'react-keyed-cache';
import { saveNote } from '../../notes-backend/api';
import { getNotes } from '../data/shared';

/** Reads what the Server Component prefetched, and reloads it after an edit. */
export function Notes({ user }: { user: number }): ReactElement {
  const [notes, reload] = useCache(getNotes, [user]);
  const [save, { isPending, error }] = useMutation(saveNote, { invalidates: [getNotes.key(user)] });

  return (
    <>
      <ul>
        {notes.map((note) => (
          <li key={note.id}>{note.text}</li>
        ))}
      </ul>
      <form action={(form) => void save(user, { id: 1, text: String(form.get('text')) })}>
        <input name="text" aria-label="First note" placeholder="Rewrite the first note" required />
        <button disabled={isPending}>Save</button>
        <button type="button" onClick={reload}>
          Reload notes
        </button>
      </form>
      {error instanceof Error && <p role="alert">Not saved: {error.message}</p>}
    </>
  );
}
