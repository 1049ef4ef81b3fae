import { useState, type ReactElement } from 'react';
import { Badge, type Tone } from '../controls/badges';
import { Table, type Column } from '../controls/table';
import { Toolbar, useNarrowing, type Group, type SearchProps } from '../controls/toolbar';
import type { RecordedEvent } from '../recording/recorder';
import { explain } from '../text/explain';
import { formatTime } from '../text/format';
import { keyTextOf } from '../text/key-text';
import { createSearch } from '../text/search';

function renderKey({ key, type }: RecordedEvent): ReactElement {
  if (!key) return <i>{type === 'clear' ? 'every entry' : 'private entry'}</i>;
  const { label } = keyTextOf(key);
  return <code title={label}>{label}</code>;
}

const COLUMNS: Array<Column<RecordedEvent>> = [
  { title: 'Time', render: ({ time }) => formatTime(time) },
  { title: 'Event', render: ({ type }) => <Badge word={type} /> },
  { title: 'Key', render: renderKey },
  { title: 'Why', render: (event) => <span title={explain(event)}>{explain(event)}</span> },
];

function groupOf(
  name: string,
  tone: Tone,
  types: Array<RecordedEvent['type']>,
): Group<RecordedEvent> {
  return { name, tone, includes: ({ type }) => types.includes(type) };
}

const GROUPS = [
  groupOf('Reads', 'good', ['hit', 'miss']),
  groupOf('Loads', 'busy', ['load', 'success', 'error']),
  groupOf('Writes', 'change', ['set']),
  groupOf('Invalidations', 'warn', ['invalidate']),
  groupOf('Removals', 'quiet', ['remove', 'evict', 'clear']),
];

interface TimelineViewProps extends SearchProps {
  events: readonly RecordedEvent[];
  selectedId: number | undefined;
  onSelect: (event: RecordedEvent) => void;
}

/** The table of what happened in a store, newest first. */
export function TimelineView(props: TimelineViewProps): ReactElement {
  const { search } = props;
  const [frozen, setFrozen] = useState<readonly RecordedEvent[]>();
  const events = frozen ?? props.events;

  // Copies, since the count of an event that repeats goes on growing.
  const pause = (): void => setFrozen(events.map((event) => ({ ...event })));

  const matches = createSearch(search);
  const found = events.filter(({ key, type, cause }) =>
    matches(key ? keyTextOf(key).searchable : '', [type, cause]),
  );
  const { toolbar, table } = useNarrowing(found, GROUPS, props);

  return (
    <>
      <Toolbar placeholder="Search keys, events and causes" {...toolbar}>
        <button onClick={frozen ? () => setFrozen(undefined) : pause}>
          {frozen ? 'Resume' : 'Pause'}
        </button>
      </Toolbar>
      <Table
        label="Timeline"
        columns={COLUMNS}
        {...table}
        idOf={({ id }) => id}
        selectedId={props.selectedId}
        onSelect={props.onSelect}
        empty={events.length ? 'No event matches.' : 'Nothing has happened since recording began.'}
        isFeed
      />
    </>
  );
}
