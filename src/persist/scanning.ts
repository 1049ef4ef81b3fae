import { enqueue, idOf, isExpired, isIncluded, pruneSaved, toRestored } from './catalog';
import { explain, reportOnce, reportStorageFailure, STORAGE_TIMEOUT, waitAtMost } from './failures';
import { isNoteId } from '../storage/local-notes';
import { decodeNote } from './note';
import { decodeRecord, describeRecord, type Decoded } from './record';
import { applyRules } from './rules';
import type { Persister, Rule, Scan } from './state';

type Pairs = Iterable<readonly [string, string]>;

/** A usable record that a scan found, and that was not known before. */
interface Found extends Decoded {
  id: string;
  text: string;
}

/** Deletes a text that is of no use, or has our own record written over it. */
function discard(persister: Persister, id: string): undefined {
  persister.saved.delete(id);
  enqueue(persister, id);
}

function isClearing({ rules }: Persister): boolean {
  return rules.some(({ type }) => type === 'clear');
}

function reportDamage(persister: Persister, id: string, error: unknown): void {
  const message = `The stored record ${id} is damaged, and is dropped.`;
  reportOnce(persister, `damaged ${id}`, explain(message, error));
}

/** Leaves a newer release's record alone, unless a logout wants everything gone. */
function reserve(persister: Persister, id: string): undefined {
  if (isClearing(persister)) return discard(persister, id);
  persister.reserved.add(id);
  persister.records.delete(id);
  persister.saved.delete(id);
  persister.queued.delete(id);
}

function read(persister: Persister, id: string, text: string): Found | undefined {
  try {
    const decoded = decodeRecord(text);
    if (!decoded) return reserve(persister, id);
    if (idOf(persister, decoded.record.key) !== id) throw new TypeError('It has another key');
    const isUsable = decoded.version === persister.version && !isExpired(persister, decoded.record);
    return isUsable ? { ...decoded, id, text } : discard(persister, id);
  } catch (error) {
    discard(persister, id);
    reportDamage(persister, id, error);
  }
}

/** Has this scan apply the commands that another page has left. */
function takeNote(persister: Persister, scan: Scan, id: string, text: string): void {
  let rules: Rule[] | undefined;
  try {
    rules = decodeNote(text);
  } catch (error) {
    reportDamage(persister, id, error);
    // It may have been about any record.
    rules = [{ type: 'invalidate', madeAt: Infinity, matches: () => true }];
  }
  if (!rules) return reserve(persister, id);
  persister.rules.push(...rules);
  scan.rules.push(...rules);
  persister.notes.set(id, 'applied');
}

/** Takes a found record as ours, unless it was deleted here or we have a newer one. */
function adopt(persister: Persister, { id, text, record }: Found): void {
  const { records, queued, failed } = persister;
  const own = records.get(id);
  const isFromFuture = record.updatedAt > Date.now();
  const isUnsaved = queued.has(id) || failed.has(id);
  const isOwnKept = own
    ? isFromFuture ||
      own.updatedAt > record.updatedAt ||
      (isUnsaved && own.updatedAt === record.updatedAt)
    : isUnsaved;
  persister.saved.set(id, text);
  if (isOwnKept) return enqueue(persister, id);

  records.delete(id);
  records.set(id, record);
  queued.delete(id);
  if (isFromFuture) {
    // The clock has been set back, so the value's age is unknown.
    Object.assign(record, { updatedAt: Date.now() - 1, isInvalidated: true });
    enqueue(persister, id);
  }
  applyRules(persister, id, record, isFromFuture ? 0 : record.updatedAt);
}

/** Forgets the records that something else has deleted, so that marking one cannot bring it back. */
function forgetMissing(persister: Persister, present: Set<string>, { overtaken }: Scan): void {
  const { records, saved, queued, failed } = persister;
  for (const id of [...saved.keys(), ...queued]) {
    if (present.has(id) || overtaken.has(id)) continue;
    saved.delete(id);
    const record = records.get(id);
    if (record && (record.body === undefined || failed.has(id))) continue;
    records.delete(id);
    queued.delete(id);
    persister.revoked.delete(id);
  }
}

function restore(persister: Persister, found: Found[]): void {
  const isWanted = ({ id, record }: Found): boolean =>
    persister.records.get(id) === record && isIncluded(persister, describeRecord(record));
  // Newest first, in case the store has no room for them all.
  const wanted = found.filter(isWanted).reverse();
  persister.attachment.restore(wanted.map(({ record, value }) => toRestored(record, value)));
}

function merge(persister: Persister, scan: Scan, pairs: Pairs): void {
  const { prefix, records, saved } = persister;
  const ours = [...pairs].filter(([id]) => typeof id === 'string' && id.startsWith(prefix));
  persister.reserved.clear();
  forgetMissing(persister, new Set(ours.map(([id]) => id)), scan);

  const unseen = ours.filter(
    ([id, text]) => !scan.overtaken.has(id) && (!saved.has(id) || saved.get(id) !== text),
  );
  // A later scan skips the records that it knows, so it leaves notes for the next restore.
  if (!persister.isRestored || isClearing(persister)) {
    for (const [id, text] of unseen) if (isNoteId(id)) takeNote(persister, scan, id, text);
  }
  const found = unseen
    .flatMap(([id, text]) => (!isNoteId(id) && read(persister, id, text)) || [])
    .sort((left, right) => left.record.updatedAt - right.record.updatedAt);
  const early = persister.isRestored ? [] : [...records.keys()];
  for (const one of found) adopt(persister, one);
  // What was written during the restore must not be the first to make room.
  for (const id of early) {
    const record = records.get(id);
    if (records.delete(id)) records.set(id, record!);
  }
  pruneSaved(persister);

  const applied = new Set(scan.rules);
  persister.rules = persister.rules.filter((rule) => !applied.has(rule));
  if (persister.rules.length || persister.notes.size) persister.schedule();
  if (persister.isRestored) return;
  persister.isRestored = true;
  if (!persister.isStopped) restore(persister, found);
}

async function run(persister: Persister, scan: Scan): Promise<void> {
  try {
    const answer = persister.storage.entries();
    // Not awaited if it need not be, so that a sync storage is restored before the first render.
    merge(persister, scan, 'then' in answer ? await answer : answer);
  } catch (error) {
    reportStorageFailure(persister, error);
  } finally {
    persister.scan = undefined;
  }
}

/**
 * Reads the whole storage, unless that is under way: to restore it the first time, and after that to
 * apply rules to what other tabs have stored. Resolves when it has answered, failed or timed out.
 */
export function scanStorage(persister: Persister): Promise<void> | undefined {
  if (persister.scan) return persister.scan.ended;
  const scan: Scan = { overtaken: new Set(persister.flights.keys()), rules: [...persister.rules] };
  persister.scan = scan;
  const work = run(persister, scan);
  if (persister.scan) return (scan.ended = waitAtMost(persister, STORAGE_TIMEOUT, work));
}
