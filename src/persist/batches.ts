import { writeNote } from './noting';
import { scanStorage } from './scanning';
import type { Persister } from './state';
import { writeQueued } from './writing';

/** Looks in the storage if a rule asks for that, then writes what is queued. */
export async function runBatch(persister: Persister): Promise<void> {
  // Looking first keeps the mark on an old record from replacing another tab's newer one.
  if (persister.restoring) await persister.restoring;
  if (persister.rules.length) await scanStorage(persister);
  writeQueued(persister);
}

/** Resolves once the storage has answered for every change so far, or has timed out. */
export async function flushAll(persister: Persister): Promise<void> {
  for (const id of persister.failed) persister.queued.add(id);
  // A scan that is under way began too early to vouch for the latest rules.
  if (persister.scan) await persister.scan.ended;
  await runBatch(persister);
  await Promise.all(persister.batches);
  if (persister.needsCorrection) writeQueued(persister);
  // What the storage has refused to do is left to the next restore.
  if (persister.failed.size || !persister.isRestored) writeNote(persister);
  await Promise.all(persister.batches);
}

/** A scan must not get ahead of the writes under way, which might then never get their turn. */
function flushAfterWrites(persister: Persister): void {
  void Promise.all(persister.batches).then(() => flushAll(persister));
}

/** Starts the writes without waiting for anything, for when the page may be about to go. */
export function flushNow(persister: Persister): void {
  writeQueued(persister);
  flushAfterWrites(persister);
}

/** Starts the writes of a page that may not come back, and a note in case they do not land. */
export function flushOnHide(persister: Persister): void {
  writeQueued(persister);
  writeNote(persister);
  flushAfterWrites(persister);
}
