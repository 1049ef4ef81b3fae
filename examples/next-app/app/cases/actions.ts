'use server';

import { redirect } from 'next/navigation';
import { saveNote } from '../../../notes-backend/api';
import { readGuarded } from './data';

export async function saveAndLeave(text: string): Promise<void> {
  await saveNote(1, { id: 1, text });
  redirect('/cases/landed');
}

export async function readThroughAction(): Promise<string> {
  return readGuarded();
}
