import { memo, useMemo, useState, type ReactElement } from 'react';
import { keyId, type Cache, type EntryInfo, type KeyParts } from '../../index';
import { Badge, Tags } from '../controls/badges';
import { Table, type Column, type Order } from '../controls/table';
import { Toolbar, useNarrowing, type Group, type SearchProps } from '../controls/toolbar';
import type { Observation } from '../recording/use-observation';
import { formatCount } from '../text/format';
import { keyTextOf, type KeyText } from '../text/key-text';
import { preview } from '../text/preview';
import { createSearch } from '../text/search';
import { ageOf, expiryOf, ownTagsOf, statusOf, type Status } from '../text/status';

interface Row {
  info: EntryInfo;
  text: KeyText;
  status: Status;
  tags: readonly string[];
  now: number;
}

// Listing a huge object's properties is slow, so that is done once for each value.
const Glimpse = memo(function Glimpse({ value }: { value: unknown }): ReactElement {
  return <code>{preview(value, 80)}</code>;
});

const COLUMNS: Array<Column<Row>> = [
  { title: 'Status', render: ({ status }) => <Badge word={status} />, sortBy: (row) => row.status },
  {
    title: 'Key',
    render: ({ text, info }) => (
      <>
        <code title={text.label}>{text.label}</code>
        {info.isOptimistic && <Badge word="optimistic" />}
      </>
    ),
    sortBy: ({ text }) => text.sortable,
  },
  { title: 'Value', render: ({ info }) => info.hasValue && <Glimpse value={info.value} /> },
  {
    title: 'Tags',
    render: ({ tags }) => <Tags tags={tags} />,
    sortBy: ({ tags }) => tags[0] ?? '\uffff',
  },
  { title: 'Readers', render: ({ info }) => info.readers, sortBy: ({ info }) => info.readers },
  { title: 'Age', render: (row) => ageOf(row.info, row.now), sortBy: (row) => -row.info.updatedAt },
  {
    title: 'Expires',
    render: ({ info, now }) => expiryOf(info, now),
    sortBy: ({ info }) => info.expiresAt,
  },
];

const GROUPS: Array<Group<Row>> = [
  { name: 'Fresh', tone: 'good', includes: ({ status }) => status === 'fresh' },
  {
    name: 'Stale',
    tone: 'warn',
    includes: ({ status }) => status === 'stale' || status === 'invalidated',
  },
  { name: 'Loading', tone: 'busy', includes: ({ info }) => info.isLoading },
  { name: 'Failed', tone: 'bad', includes: ({ status }) => status === 'error' },
  { name: 'Watched', tone: 'quiet', includes: ({ info }) => info.readers > 0 },
];

function compare(left: string | number, right: string | number): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function sortRows(rows: Row[], { title, isDescending }: Order): Row[] {
  const sortBy = COLUMNS.find((column) => column.title === title)!.sortBy!;
  return rows.sort(
    (left, right) =>
      compare(sortBy(left), sortBy(right)) * (isDescending ? -1 : 1) ||
      compare(left.text.sortable, right.text.sortable),
  );
}

interface EntriesViewProps extends SearchProps {
  cache: Cache;
  observation: Observation;
  selectedKey: KeyParts | undefined;
  onSelect: (key: KeyParts) => void;
}

/** The table of a store's keyed entries. */
export function EntriesView(props: EntriesViewProps): ReactElement {
  const { cache, observation, search, selectedKey } = props;
  const [order, setOrder] = useState<Order>({ title: 'Key', isDescending: false });

  const all = useMemo(() => {
    const { entries, now } = observation;
    const toRow = (info: EntryInfo): Row => ({
      info,
      text: keyTextOf(info.key),
      status: statusOf(info, now),
      tags: ownTagsOf(info),
      now,
    });
    return sortRows(entries.map(toRow), order);
  }, [observation, order]);
  const matches = createSearch(search);
  const found = all.filter(({ text, info }) => matches(text.searchable, info.tags));
  const { toolbar, table } = useNarrowing(found, GROUPS, props);
  const { rows } = table;
  const isNarrowed = !!toolbar.group || search.trim() !== '';

  function invalidateShown(): void {
    const ids = new Set(rows.map(({ text }) => text.id));
    void cache.invalidate(isNarrowed ? (key) => ids.has(keyId(key)) : undefined);
  }

  return (
    <>
      <Toolbar placeholder="Search keys and tags" {...toolbar}>
        <button onClick={invalidateShown}>
          Invalidate {isNarrowed ? `${formatCount(rows.length)} shown` : 'all'}
        </button>
        <button className="danger" onClick={() => cache.clear()}>
          Clear cache
        </button>
      </Toolbar>
      <Table
        label="Entries"
        columns={COLUMNS}
        {...table}
        idOf={({ text }) => text.id}
        selectedId={selectedKey && keyTextOf(selectedKey).id}
        onSelect={({ info }) => props.onSelect(info.key)}
        order={order}
        onSort={setOrder}
        empty={all.length ? 'No entry matches.' : 'The cache holds no keyed entries.'}
      />
    </>
  );
}
