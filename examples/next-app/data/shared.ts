// Reads that Server Components and client components both use.
import { cached, loadContext } from 'react-keyed-cache';
import { load } from '../../notes-backend/api';

export const getNotes = cached('notes', (user: number) =>
  load('notes', user, loadContext().signal),
);

/** Needs no request, so a page that reads it can be prerendered. */
export const getFacts = cached('facts', async (origin: string) => ({
  origin,
  released: new Date(Date.UTC(2026, 0, 1)),
}));
