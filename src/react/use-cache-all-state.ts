import type { GroupMode } from './readers/group';
import type { CheckedItems, ReadItem, ReadStates } from './readers/group-types';
import { checkKeyHoldsStill, createState, useNoteShown, viewState } from './readers/state-view';
import { useGroup } from './readers/use-group';

export type { ReadStates };

const MODE: GroupMode = {
  hook: useCacheAllState,
  view: viewState,
  neverSuspends: true,
  inherit: checkKeyHoldsStill,
  skipped: /* @__PURE__ */ createState('idle', () => Promise.resolve()),
};

/**
 * Reads a list like `useCacheAll`, but returns the state of each read instead of suspending or
 * throwing. The component re-renders only for the fields that have been read.
 *
 * @example
 * const tasks = useCacheAllState(ids.map((id) => [getTask, [id]]));
 * const isDone = tasks.every(({ status }) => status === 'success');
 */
export function useCacheAllState<
  const Items extends readonly ReadItem[],
  const Firsts,
  const Seconds,
>(items: Items & CheckedItems<Firsts, Seconds>): ReadStates<Items> {
  const [{ readers }, states] = useGroup(MODE, items);
  readers.forEach((reader, index) => {
    if (reader) reader.lastView = states[index];
  });
  useNoteShown(readers, [readers, states]);
  return states as never;
}
