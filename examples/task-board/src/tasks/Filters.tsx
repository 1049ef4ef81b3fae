import { useRef, type ReactElement } from 'react';
import { getTasks } from '../data/reads';
import type { Status } from '../data/types';
import { Choice } from '../ui/Choice';
import { Icon } from '../ui/Icon';
import { useShortcut } from '../ui/useShortcut';

/** Which tasks the user has asked for. */
export interface Query {
  status: Status;
  search: string;
}

interface FiltersProps {
  query: Query;
  onChange: (query: Query) => void;
}

const statuses: Record<Status, string> = { all: 'All', open: 'Open', done: 'Done' };

/** The search box and the choice of status. Hovering over a status prefetches its list. */
export function Filters({ query, onChange }: FiltersProps): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  useShortcut('/', () => input.current?.focus());

  return (
    <search className="filters">
      <label className="field">
        <Icon name="search" />
        <input
          ref={input}
          type="search"
          aria-label="Search tasks"
          placeholder="Search tasks"
          value={query.search}
          onChange={(event) => onChange({ ...query, search: event.target.value })}
        />
      </label>
      <Choice
        label="Status"
        options={statuses}
        value={query.status}
        onChange={(status) => onChange({ ...query, status })}
        onHover={(status) => getTasks.prefetch(status, query.search)}
      />
    </search>
  );
}
