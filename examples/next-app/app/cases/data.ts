import { notFound, redirect } from 'next/navigation';
import { cached, loadContext } from 'react-keyed-cache';
import { load } from '../../../notes-backend/api';

/** Says in the console that the cache has taken an error for a failure. */
export function logRetry(_attempt: number, error: unknown): boolean {
  console.error('Asked whether to retry:', error);
  return false;
}

/** Returns the text of the first note, or navigates if that is "redirect" or "missing". */
export async function readGuarded(): Promise<string> {
  const [{ text }] = await load('notes', 1);
  if (text === 'redirect') redirect('/cases/landed');
  if (text === 'missing') notFound();
  return text;
}

export const getGuarded = cached('guarded', readGuarded, { retry: logRetry });

export const getFirstNote = cached('first', async () => {
  const [{ text }] = await load('notes', 1, loadContext().signal);
  return text;
});

/** Tells on which side it has run. */
export const getSide = cached('side', async (name: string) =>
  typeof window === 'undefined' ? `${name}: server` : `${name}: browser`,
);
