import type { ReactElement } from 'react';
import { pendingMutations, type Cache, type PendingMutation } from '../../index';
import { Badge } from '../controls/badges';
import { Action, Facts, Pane } from '../controls/pane';
import { ValueTree } from '../controls/value-tree';
import { hasFailed, mutationTextOf } from '../text/mutation-text';

interface MutationDetailProps {
  cache: Cache;
  mutations: readonly PendingMutation[];
  /** The mutation as it was when it was selected. */
  selected: PendingMutation;
  onClose: () => void;
}

/** All about one pending mutation. It outlasts the run, so that its buttons keep the focus. */
export function MutationDetail(props: MutationDetailProps): ReactElement {
  const { cache, mutations, selected, onClose } = props;
  const { id, args } = selected;
  const { name } = mutationTextOf(selected);
  const current = mutations.find((mutation) => mutation.id === id);
  const canRetry = current && current.status !== 'sending' && hasFailed(current);
  const pending = pendingMutations(cache);

  return (
    <Pane subject="mutation" title={name} onClose={onClose}>
      <div className="actions">
        <Action name="Retry" onPress={canRetry ? () => pending.retry(id) : undefined} />
        <Action name="Discard" onPress={current && (() => pending.discard(id))} />
        <Action name="Log to console" onPress={() => console.log(name, current ?? selected)} />
      </div>
      {current ? (
        <Facts facts={{ Status: <Badge word={current.status} />, Id: <code>{id}</code> }} />
      ) : (
        <p>No longer pending.</p>
      )}
      <h3>Arguments</h3>
      <ValueTree label="Arguments" value={args} />
      {current && hasFailed(current) && (
        <>
          <h3>Error</h3>
          <ValueTree label="Error" value={current.error} />
        </>
      )}
    </Pane>
  );
}
