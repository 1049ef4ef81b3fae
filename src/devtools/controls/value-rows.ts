import { clip, formatCount } from '../text/format';
import { membersOf } from '../text/members';
import { preview, previewName } from '../text/preview';

/** How many members each step of opening a value adds. */
export const PAGE_SIZE = 100;
/** How many characters of a long string count as one member. */
const CHARACTERS_PER_MEMBER = 100;
const LONG_STRING = 120;

/** How many members are shown under each open path. */
export type Openings = ReadonlyMap<string, number>;

/** One line of the value tree. */
export interface ValueRow {
  /** The positions that lead to it from the root, which is `'0'`. */
  readonly path: string;
  readonly parent: string;
  readonly depth: number;
  readonly name?: string;
  readonly text: string;
  /** A `typeof`, or `text` for an opened string, `more` for the line that shows more, or `note`. */
  readonly kind: string;
  /** Undefined if there is nothing to open. */
  readonly isOpen?: boolean;
}

/** Lists the lines of a value. Only what the user has opened is looked into. */
export function listValueRows(root: unknown, openings: Openings): ValueRow[] {
  const rows: ValueRow[] = [];
  const ancestors: unknown[] = [];

  function visit(value: unknown, parent: string, path: string, name?: string): void {
    const depth = ancestors.length;
    const place = { path, parent, depth, name };
    if (ancestors.includes(value))
      return void rows.push({ ...place, kind: 'note', text: '(circular)' });

    const limit = openings.get(path) ?? 0;
    const { first, total } = membersOf(value, limit);
    const isLong = typeof value === 'string' && value.length > LONG_STRING;
    const isOpen = isLong || total ? limit > 0 : undefined;
    const text = preview(value, LONG_STRING, isOpen ? 0 : 2);
    rows.push({ ...place, kind: typeof value, text, isOpen });
    if (!isOpen) return;

    const addBelow = (kind: string, text: string): void =>
      void rows.push({ path: `${path}.${kind}`, parent: path, depth: depth + 1, kind, text });
    const length = limit * CHARACTERS_PER_MEMBER;
    if (isLong) addBelow('text', clip(value, length));

    ancestors.push(value);
    first.forEach(([key, member], index) =>
      visit(member, path, `${path}.${index}`, previewName(value, key)),
    );
    ancestors.pop();

    const left = isLong ? value.length - length : total - limit;
    if (left > 0) addBelow('more', `Show more (${formatCount(left)} left)`);
  }

  visit(root, '', '0');
  return rows;
}
