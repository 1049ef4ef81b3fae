import type { Note, Resources } from './types';

async function send<Result>(path: string, user: number, init?: RequestInit): Promise<Result> {
  // The server reaches the backend over HTTP too, so that every load shows in the counts.
  const origin = typeof window === 'undefined' ? `http://127.0.0.1:${process.env.PORT}` : '';
  const response = await fetch(`${origin}/api/${path}?user=${user}`, init);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Result;
}

/** Loads one of a user's resources. */
export function load<Name extends keyof Resources>(
  name: Name,
  user: number,
  signal?: AbortSignal,
): Promise<Resources[Name]> {
  return send(name, user, { signal });
}

/** Changes the text of a note. */
export function saveNote(user: number, note: Note): Promise<null> {
  return send(`notes/${note.id}`, user, { method: 'PUT', body: JSON.stringify(note) });
}
