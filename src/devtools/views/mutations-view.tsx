import type { ReactElement } from 'react';
import type { PendingMutation } from '../../index';
import { Badge } from '../controls/badges';
import { Table, type Column } from '../controls/table';
import { Toolbar, useNarrowing, type Group, type SearchProps } from '../controls/toolbar';
import { mutationTextOf } from '../text/mutation-text';
import { createSearch } from '../text/search';

function textColumn(title: string, part: 'name' | 'args' | 'error'): Column<PendingMutation> {
  return {
    title,
    render(mutation) {
      const text = mutationTextOf(mutation)[part];
      return <code title={text}>{text}</code>;
    },
  };
}

const COLUMNS: Array<Column<PendingMutation>> = [
  { title: 'Status', render: ({ status }) => <Badge word={status} /> },
  textColumn('Mutation', 'name'),
  textColumn('Arguments', 'args'),
  textColumn('Error', 'error'),
];

const GROUPS: Array<Group<PendingMutation>> = [
  { name: 'Queued', tone: 'warn', includes: ({ status }) => status === 'queued' },
  { name: 'Sending', tone: 'busy', includes: ({ status }) => status === 'sending' },
  { name: 'Failed', tone: 'bad', includes: ({ status }) => status === 'failed' },
];

interface MutationsViewProps extends SearchProps {
  mutations: readonly PendingMutation[];
  selectedId: string | undefined;
  onSelect: (mutation: PendingMutation) => void;
}

/** The table of the mutations that the server has yet to accept, oldest first. */
export function MutationsView(props: MutationsViewProps): ReactElement {
  const { mutations, search } = props;
  const matches = createSearch(search);
  // Without a search, only the rows in view have their arguments written out.
  const found = search
    ? mutations.filter((mutation) => matches(mutationTextOf(mutation).searchable, []))
    : mutations;
  const { toolbar, table } = useNarrowing(found, GROUPS, props);

  return (
    <>
      <Toolbar placeholder="Search names, arguments and errors" {...toolbar} />
      <Table
        label="Mutations"
        columns={COLUMNS}
        {...table}
        idOf={({ id }) => id}
        selectedId={props.selectedId}
        onSelect={props.onSelect}
        empty={mutations.length ? 'No mutation matches.' : 'No mutation is pending.'}
        isFeed
      />
    </>
  );
}
