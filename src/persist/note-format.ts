import { normalizeFilter, type FilterFields } from '../core';
import { deserialize, serialize } from '../data/serialize';

/** The version of a note's layout. Every later one also begins with a line of JSON that has `format`. */
const FORMAT = 1;

/** Past this many, a note keeps half as many removals and invalidates everything else. */
export const MAX_NOTED = 100;

const TYPES = ['invalidate', 'remove', 'clear'] as const;

/** An `invalidate`, `remove` or `clear`, for the records whose values arrived by `madeAt`. */
export interface DatedCommand {
  type: (typeof TYPES)[number];
  madeAt: number;
  filter: FilterFields;
}

type Row = [type: DatedCommand['type'], madeAt: number, filter: FilterFields];

/** A predicate cannot be stored. What it may have spared is reloaded rather than deleted. */
function toRow({ type, madeAt, filter: { predicate, ...filter } }: DatedCommand): Row {
  return [predicate ? 'invalidate' : type, madeAt, filter];
}

function shorten(rows: Row[]): Row[] {
  const removals = rows.filter(([type]) => type !== 'invalidate').slice(0, MAX_NOTED / 2);
  const latest = rows.reduce((time, [, madeAt]) => Math.max(time, madeAt), 0);
  return [...removals, ['invalidate', latest, {}]];
}

/** Returns a note's text: a line for the header, and one for the commands. */
export function encodeNote(commands: readonly DatedCommand[]): string {
  const rows = commands.map(toRow);
  return `{"format":${FORMAT}}\n${serialize(rows.length > MAX_NOTED ? shorten(rows) : rows)}`;
}

/** Reads a note's text. Returns `undefined` for a newer format, and throws if it is damaged. */
export function decodeNote(text: string): DatedCommand[] | undefined {
  const [header = '', line = ''] = text.trim().split('\n');
  if ((JSON.parse(header) as { format: number }).format > FORMAT) return;
  return (deserialize(line) as Row[]).map(([type, madeAt, filter]) => {
    if (!TYPES.includes(type)) throw new TypeError('It is not a note');
    return { type, madeAt, filter: normalizeFilter(filter) };
  });
}
