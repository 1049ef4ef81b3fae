import { dropRecord, enqueue, prune, pruneSaved } from './catalog';
import { explain, reportOnce, reportStorageFailure, STORAGE_TIMEOUT, waitAtMost } from './failures';
import { encodeRecord, markText } from './record';
import type { Persister } from './state';

/** Stores a text, or deletes the id's. Resolves with whether that worked. */
export async function send(
  persister: Persister,
  id: string,
  text: string | undefined,
): Promise<boolean> {
  const { storage, flights, saved } = persister;
  const flight = flights.get(id) ?? { count: 0, text };
  flights.set(id, flight);
  flight.count++;
  flight.text = text;
  persister.scan?.overtaken.add(id);
  try {
    await (text === undefined ? storage.delete(id) : storage.set(id, text));
    if (text === undefined) saved.delete(id);
    else saved.set(id, text);
    // A storage need not keep order: this may have landed on top of a later write, or a delete.
    if (flight.text !== text) {
      persister.needsCorrection = true;
      enqueue(persister, id);
    }
    return true;
  } catch (error) {
    reportStorageFailure(persister, error);
    return false;
  } finally {
    if (!--flight.count) flights.delete(id);
  }
}

async function write(persister: Persister, id: string, text: string | undefined): Promise<void> {
  const { failed, revoked } = persister;
  const isRevoked = revoked.delete(id);
  failed.delete(id);
  if (await send(persister, id, text)) return;
  failed.add(id);
  if (isRevoked) revoked.add(id);
  if (text === undefined || persister.flights.has(id)) return;

  // The text that is left in place must not pass for the current value.
  const old = persister.saved.get(id);
  if (isRevoked) await send(persister, id, undefined);
  else if (old && markText(old) !== old) await send(persister, id, markText(old));
}

function deleteNow(persister: Persister, ids: string[]): Promise<unknown> {
  return Promise.all(
    ids.map((id) => {
      persister.queued.delete(id);
      return write(persister, id, undefined);
    }),
  );
}

/** Deletes notes that have served. */
export function deleteNotes(persister: Persister, ids: string[]): Promise<unknown> {
  return deleteNow(
    persister,
    ids.filter((id) => persister.notes.delete(id)),
  );
}

/** Whether every command so far has had its whole effect on the storage. */
function isSettled({ isRestored, rules, queued, flights, revoked, saved }: Persister): boolean {
  const isBusy = !isRestored || rules.length || queued.size || flights.size;
  return !isBusy && ![...revoked].some((id) => saved.has(id));
}

/** Deletes what could not go before the writes were answered: records past the limits, and notes. */
async function tidy(persister: Persister): Promise<void> {
  await deleteNow(persister, pruneSaved(persister));
  if (!isSettled(persister)) return;
  persister.unsettled = [];
  await deleteNotes(persister, [...persister.notes.keys()]);
}

/** Tidies up after some writes, and has `flush` wait for both. */
export function track(persister: Persister, writes: Promise<unknown>): void {
  const batch = waitAtMost(persister, STORAGE_TIMEOUT, writes).then(() =>
    waitAtMost(persister, STORAGE_TIMEOUT, tidy(persister)),
  );
  persister.batches.add(batch);
  void batch.then(() => persister.batches.delete(batch));
}

/** Serializes the queued records. One that cannot be stored is reported and dropped. */
function encodeQueued(persister: Persister): Map<string, string> {
  const texts = new Map<string, string>();
  for (const id of persister.queued) {
    const record = persister.records.get(id);
    if (!record) continue;
    try {
      const text = encodeRecord(record, persister.version);
      if (text.length > persister.maxSize) throw new RangeError('It is larger than "maxSize"');
      texts.set(id, text);
      persister.reported.delete(id);
    } catch (error) {
      dropRecord(persister, id);
      reportOnce(
        persister,
        id,
        explain(`The value for ${id} cannot be stored.`, error),
        record.key,
      );
    }
  }
  return texts;
}

/** Sends all that is queued to the storage. A sync one has been written to when this returns. */
export function writeQueued(persister: Persister): void {
  const { queued, records, saved, notes, unsettled } = persister;
  persister.needsCorrection = false;
  if (!queued.size && !notes.size && !unsettled.length) return;
  const texts = encodeQueued(persister);
  // New and refused records make room only among themselves: the others' turn comes after the writes.
  prune(persister, (id) =>
    saved.has(id) ? undefined : (texts.get(id) ?? records.get(id)?.body ?? '').length,
  );

  // Deletes go first, to make room. A record that `onError` changed just now waits for the next batch.
  const deleted = [...queued].filter((id) => !records.has(id));
  const written = [...texts.keys()].filter((id) => records.get(id)?.body !== undefined);
  for (const id of written) queued.delete(id);
  const writes = [
    deleteNow(persister, deleted),
    ...written.map((id) => write(persister, id, encodeRecord(records.get(id)!, persister.version))),
  ];
  track(persister, Promise.all(writes));
}
