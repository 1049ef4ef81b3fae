import { useState, type ReactElement, type ReactNode } from 'react';
import { formatCount } from '../text/format';
import type { Tone } from './badges';

/** A kind of row that the user can narrow a table to. */
export interface Group<Row> {
  name: string;
  tone: Tone;
  includes: (row: Row) => boolean;
}

/** The search text, which the views share. */
export interface SearchProps {
  search: string;
  onSearch: (search: string) => void;
}

interface ToolbarProps<Row> extends SearchProps {
  placeholder: string;
  /** The rows that match the search, which the groups count. */
  rows: readonly Row[];
  groups: ReadonlyArray<Group<Row>>;
  group: Group<Row> | undefined;
  onGroup: (group: Group<Row> | undefined) => void;
  children?: ReactNode;
}

interface Narrowing<Row> {
  toolbar: Omit<ToolbarProps<Row>, 'placeholder'>;
  table: { rows: readonly Row[]; scope: string };
}

/** Narrows the rows that a search found to the chosen group. Returns props for a toolbar and its table. */
export function useNarrowing<Row>(
  found: readonly Row[],
  groups: ReadonlyArray<Group<Row>>,
  { search, onSearch }: SearchProps,
): Narrowing<Row> {
  const [group, onGroup] = useState<Group<Row>>();
  const rows = group ? found.filter(group.includes) : found;
  return {
    toolbar: { search, onSearch, rows: found, groups, group, onGroup },
    table: { rows, scope: `${group?.name} ${search}` },
  };
}

/** The search field and the group toggles above a table, followed by the view's own buttons. */
export function Toolbar<Row>(props: ToolbarProps<Row>): ReactElement {
  const { search, onSearch, rows, group: chosen, onGroup } = props;
  return (
    <div className="toolbar">
      <input
        type="search"
        aria-label="Search"
        placeholder={props.placeholder}
        spellCheck={false}
        autoCapitalize="off"
        value={search}
        onChange={(event) => onSearch(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Escape' || !search) return;
          event.preventDefault();
          onSearch('');
        }}
      />
      <div className="groups" role="group" aria-label="Show only">
        {props.groups.map((group) => (
          <button
            key={group.name}
            className={group.tone}
            aria-pressed={group === chosen}
            onClick={() => onGroup(group === chosen ? undefined : group)}
          >
            {group.name} <b>{formatCount(rows.filter(group.includes).length)}</b>
          </button>
        ))}
      </div>
      {props.children}
    </div>
  );
}
