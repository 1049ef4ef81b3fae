// Applies `invalidate`, `remove` and `clear` to records, whether or not their entries are in memory.
import { createMatcher, normalizeFilter, type Command, type FilterFields } from '../core';
import type { PendingCommand } from './command-list';
import { findEntry, type Persister } from './persister';
import { describeRecord } from './record-format';

function matcherFor(persister: Persister, filter: FilterFields): PendingCommand['matches'] {
  const { predicate } = filter;
  if (!predicate) return createMatcher(filter);
  return createMatcher({
    ...filter,
    predicate(key, stored) {
      try {
        // A record has no readers or `ttl`, so an entry that is in memory speaks for itself.
        return predicate(key, findEntry(persister, key) ?? stored);
      } catch (error) {
        persister.reporter.once('predicate', error, key);
        // A needless load does less harm than a lost invalidation.
        return true;
      }
    },
  });
}

/** Marks or deletes a record, if the command matches it. */
export function applyCommand({ catalog }: Persister, command: PendingCommand, id: string): void {
  const record = catalog.records.get(id);
  if (!record || !command.matches(describeRecord(record))) return;
  if (command.type === 'invalidate') catalog.invalidate(id);
  else catalog.drop(id);
}

/**
 * Applies a command to the known records, and lists it for those that the next scan finds. Returns
 * false if no record can match it, so that no scan is needed.
 */
export function followCommand(
  persister: Persister,
  { type, filter: given }: Pick<Command, 'type' | 'filter'>,
): boolean {
  if (type === 'cancel') return false;
  const { catalog, commands, settings } = persister;
  const filter = normalizeFilter(given);
  const command = { type, madeAt: Date.now(), filter, matches: matcherFor(persister, filter) };
  const ids = filter.exact ? [catalog.idOf(filter.key)] : catalog.records.keys();
  for (const id of ids) applyCommand(persister, command, id);

  if (type === 'clear') catalog.reserved.clear();
  else if (!settings.include.mayReach(filter.key)) return false;
  commands.add(command);
  return true;
}
