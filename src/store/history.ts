import { callLater, safely } from './events';
import { matchesEntry, parseFilter } from './filters';
import type { Entry, Store } from './state';
import type { Command } from './types';

// Some values are out of the store when a command comes, such as that of a component which
// `<Activity>` hides, or a stored one that has yet to be read. The history lets them catch up.

/** Past this many commands of one kind, the history says only that they reached everything. */
const MAX_HISTORY = 100;

/** Records a command, and queues it for the store's plugins. */
export function announce(store: Store, command: Command): void {
  const { history } = store;
  const { type, filter } = command;
  for (const plugin of store.plugins) callLater(store, () => plugin.onCommand?.(command));
  if (type === 'cancel') return;

  const kind = type === 'invalidate' ? type : 'remove';
  const position = ++history.position;
  if (type === 'clear') history.invalidate = [];
  if (history[kind].push({ position, filter }) > MAX_HISTORY || type === 'clear') {
    history[kind] = [{ position, filter: undefined }];
  }
}

/** Whether a command that came after some position in the history would have reached an entry. */
export function wasReached(entry: Entry, kind: 'invalidate' | 'remove', after: number): boolean {
  return entry.store.history[kind].some(
    ({ position, filter }) =>
      position > after &&
      (filter === undefined || safely(() => matchesEntry(parseFilter(filter), entry)) !== false),
  );
}
