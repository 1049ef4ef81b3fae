import { createMatcher, normalizeFilter, type Command, type FilterFields } from '../core';
import { dropRecord, findLive, idOf, invalidateRecord } from './catalog';
import { reportOnce } from './failures';
import { noteCommand } from './noting';
import { describeRecord, type StoredRecord } from './record';
import type { Persister, Rule } from './state';

/** Past this many waiting for a scan, those of one type give way to a rule that matches all. */
const MAX_RULES = 1000;

function matcherFor(persister: Persister, filter: FilterFields): Rule['matches'] {
  const { predicate } = filter;
  if (!predicate) return createMatcher(filter);
  return createMatcher({
    ...filter,
    predicate(key, stored) {
      try {
        // A record has no readers or `ttl`, so an entry that is in memory speaks for itself.
        return predicate(key, findLive(persister, key) ?? stored);
      } catch (error) {
        reportOnce(persister, 'predicate', error, key);
        // A needless load does less harm than a lost invalidation.
        return true;
      }
    },
  });
}

function applyRule(persister: Persister, rule: Rule, id: string, record: StoredRecord): void {
  if (!rule.matches(describeRecord(record))) return;
  if (rule.type === 'invalidate') invalidateRecord(persister, id);
  else dropRecord(persister, id);
}

function remember(persister: Persister, rule: Rule): void {
  if (persister.rules.push(rule) > MAX_RULES || rule.type === 'clear') {
    const others = persister.rules.filter(({ type }) => type !== rule.type);
    // Only a type that is itself most of the list is widened: one removal must not become "remove all".
    if (rule.type === 'clear' || others.length < MAX_RULES / 2) {
      persister.rules = [...others, { ...rule, matches: () => true }];
    }
  }
  persister.schedule();
}

/** Applies a command to the records that are known, and keeps it for those that the next scan finds. */
export function followCommand(
  persister: Persister,
  { type, filter }: Pick<Command, 'type' | 'filter'>,
): void {
  if (type === 'cancel') return;
  const fields = normalizeFilter(filter);
  // A logout spares no record, even one that another tab has reloaded since.
  const madeAt = type === 'clear' ? Infinity : Date.now();
  const rule: Rule = { type, matches: matcherFor(persister, fields), madeAt };
  const { records } = persister;
  for (const id of fields.exact ? [idOf(persister, fields.key)] : records.keys()) {
    const record = records.get(id);
    if (record) applyRule(persister, rule, id, record);
  }
  if (type !== 'clear' && !persister.include.mayReach(fields.key)) return;
  remember(persister, rule);
  noteCommand(persister, type, Date.now(), fields);
}

/** Applies the waiting rules to a record that a scan has just found, unless its value came after them. */
export function applyRules(
  persister: Persister,
  id: string,
  record: StoredRecord,
  arrivedAt: number,
): void {
  for (const rule of persister.rules) {
    if (arrivedAt > rule.madeAt) continue;
    applyRule(persister, rule, id, record);
  }
}
