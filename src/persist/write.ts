// Brings the storage in line with the catalog.
import { explain } from '../storage/reporter';
import type { Persister } from './persister';
import { encodeRecord, markInvalidated } from './record-format';

/** After a failed write, keeps the text that is left in place from passing for the current value. */
async function outdateOldText({ catalog, texts }: Persister, id: string): Promise<void> {
  const change = catalog.unsaved.get(id);
  const old = texts.known.get(id);
  if (!change || texts.isWriting(id)) return;
  const replacement = change.isRevoked ? undefined : old && markInvalidated(old);
  const isNeeded = change.isRevoked || replacement !== old;
  if (isNeeded) await texts.write(id, replacement, change.key);
}

/** Writes the id's record, or deletes its text if it has none. */
export async function save(persister: Persister, id: string): Promise<void> {
  const { catalog, settings, texts } = persister;
  const change = catalog.unsaved.get(id);
  if (!change) return;
  const record = catalog.records.get(id);
  change.status = 'sent';
  if (await texts.write(id, record && encodeRecord(record, settings.version), change.key)) return;
  change.status = 'failed';
  if (record) await outdateOldText(persister, id);
}

/** Serializes a queued record. One that cannot be stored is dropped and reported. */
function encodeOrDrop({ catalog, reporter, settings }: Persister, id: string): void {
  const record = catalog.records.get(id);
  if (!record) return;
  try {
    const { length } = encodeRecord(record, settings.version);
    if (length > settings.maxSize) throw new RangeError('It is larger than "maxSize"');
    reporter.forget(id);
  } catch (error) {
    catalog.drop(id);
    reporter.once(id, explain(`The value for ${id} cannot be stored.`, error), record.key);
  }
}

/** Sends all that is queued. A sync storage has been written to when this returns. */
export function saveQueued(persister: Persister): Promise<unknown> {
  const { catalog, texts } = persister;
  for (const id of catalog.idsThatAre('queued')) encodeOrDrop(persister, id);
  catalog.prune(texts.known);

  const queued = catalog.idsThatAre('queued');
  // Deletes go first, to make room.
  const deletes = queued.filter((id) => !catalog.records.has(id)).map((id) => save(persister, id));
  // A record that `onError` has set just now is not serialized yet, and waits for the next batch.
  const writes = queued.map((id) => catalog.records.get(id)?.body && save(persister, id));
  return Promise.all([...deletes, ...writes]);
}
