import { parse } from 'devalue';
import { createMatcher } from '../core';
import { toLine } from './record';
import type { NotedCommand, Rule } from './state';

/** The version of a note's layout. Every later one also begins with a line of JSON that has `format`. */
const FORMAT = 1;

/** Returns an id that no other note has, so that a tab which deletes one deletes only what it has read. */
export function createNoteId(prefix: string): string {
  return `${prefix}note:${Math.random().toString(36).slice(2)}`;
}

/** Returns a note's text: a line for the header, and one for the commands. */
export function encodeNote(commands: readonly NotedCommand[]): string {
  return `{"format":${FORMAT}}\n${toLine(commands)}`;
}

/** Reads a note's text. Returns `undefined` for a newer format, and throws if it is damaged. */
export function decodeNote(text: string): Rule[] | undefined {
  const [header = '', line = ''] = text.split('\n');
  if ((JSON.parse(header) as { format: number }).format > FORMAT) return;
  return (parse(line) as NotedCommand[]).map(([type, madeAt, filter]) => {
    if (!['invalidate', 'remove', 'clear'].includes(type)) throw new TypeError('It is not a note');
    return { type, madeAt, matches: createMatcher(filter) };
  });
}
