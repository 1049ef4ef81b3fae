import { useState } from 'react';
import { flushSync } from 'react-dom';
import { cache, cached, useCache, useMutation } from 'react-keyed-cache';
import { Navigate } from 'react-router';

async function request(method: string, id: number): Promise<string> {
  const response = await fetch(`/api/notes/${id}`, { method });
  if (!response.ok) throw new Error(`Note ${id}: status ${response.status}`);
  return response.text();
}

export const getNote = cached('note', (id: number) => request('GET', id));

export function NotePage({ id }: { id: number }) {
  const [deletedId, setDeletedId] = useState<number>();
  const [note] = useCache(getNote, id === deletedId ? null : [id]);
  const [deleteNote, { error }] = useMutation((id: number) => request('DELETE', id), {
    onSuccess(_, id) {
      // Stop reading first: a reader that is still there loads again after remove().
      flushSync(() => setDeletedId(id));
      cache.remove(getNote.key(id));
    },
    invalidates: ['notes'],
  });

  if (id === deletedId) return <Navigate to="/notes" replace />;
  return (
    <>
      <p>{note}</p>
      <button onClick={() => deleteNote(id)}>{error ? 'Try deleting again' : 'Delete'}</button>
    </>
  );
}
