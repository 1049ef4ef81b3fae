// Takes in the records that an earlier page or another tab has written. Callers flush.

import { createAbortError } from '../cache/fetching';
import { createRun } from '../mutations/run';
import { fail } from '../mutations/settling';
import { explain } from '../storage/reporter';
import { flush } from '../store/events';
import { mark, showFrom } from './display';
import {
  addItem,
  byOrder,
  callersOf,
  concludeSentElsewhere,
  createItem,
  endBackoff,
  erase,
  noteStored,
} from './items';
import { decodeRecord, toError } from './record-format';
import type { Box, Item } from './state';

type Decoded = ReturnType<typeof decodeRecord>;

/** Returns a record that this outbox can send. Any other is reported, and left in the storage. */
function open({ settings, reporter }: Box, id: string, text: string): Decoded | undefined {
  try {
    const decoded = decodeRecord(text);
    const { name, version, owner } = decoded.record;
    if (decoded.record.id !== id || owner !== settings.owner) {
      throw new TypeError('Its id or owner is not the one that it is stored under');
    }
    if (version !== settings.version) {
      throw new TypeError(`Its version is "${version}", and the outbox's is "${settings.version}"`);
    }
    if (settings.definitions.has(name)) return decoded;
    throw new TypeError(`The outbox has no mutation called "${name}"`);
  } catch (error) {
    reporter.once(id, explain(`The stored write ${id} is kept, but cannot be sent.`, error));
  }
}

/** Puts a failed item back in its queue, with its changes. */
export function requeue(box: Box, item: Item): void {
  Object.assign(item, { status: 'queued', error: undefined, refusals: 0 });
  item.run.phase = 'unsent';
  showFrom(box, box.ordered.indexOf(item));
}

/** Follows another tab in failing or retrying a run. */
function update(box: Box, item: Item, { record: { failure } }: Decoded): void {
  if (failure && item.status !== 'failed') {
    mark(item, 'failed', toError(failure));
    endBackoff(item.queue);
    item.run.phase = 'sent';
    fail(item.run, item.error, callersOf(item.run));
  } else if (!failure && item.status === 'failed') {
    requeue(box, item);
  }
}

/** Adds the runs that are new to this tab, and updates the others. `isStored` says where the texts are from. */
export function adopt(box: Box, texts: Array<[id: string, text: string]>, isStored: boolean): void {
  const opened = texts.flatMap(([id, text]) => {
    const decoded = open(box, id, text);
    return decoded ? [{ ...decoded, text }] : [];
  });
  let firstNew = Infinity;
  for (const decoded of opened.sort((first, second) => byOrder(first.record, second.record))) {
    const { failure, ...record } = decoded.record;
    let item = box.items.get(record.id);
    if (item) {
      update(box, item, decoded);
    } else {
      const definition = box.settings.definitions.get(record.name)!;
      const run = createRun(box.store, definition, undefined, decoded.args, record.id);
      item = createItem(box, run, record);
      if (failure) {
        Object.assign(item, { status: 'failed', error: toError(failure) });
        run.phase = 'failed';
      }
      firstNew = Math.min(firstNew, addItem(box, item));
    }
    if (isStored) noteStored(box, item, decoded.text);
  }
  showFrom(box, firstNew);
}

/** Ends a run whose record another tab has deleted without a word. The reloads show how it went. */
function endDeletedElsewhere(box: Box, item: Item): void {
  const error = createAbortError('Another tab has sent or discarded the mutation.');
  item.run.outcome.resolve({ type: 'discarded', result: error });
  // A change to a record has no reload after it, so accepting it would confirm a discarded write.
  const records = item.run.changes.records.splice(0);
  concludeSentElsewhere(box, item, undefined, []);
  for (const change of records) change.reload();
}

/** Brings the outbox in line with what the storage held at `startedAt`. */
function reconcile(box: Box, texts: Map<string, string>, startedAt: number): void {
  if (startedAt < box.readAt) return;
  box.readAt = startedAt;
  const isSettled = ({ run, knownAt }: Item): boolean =>
    knownAt < startedAt && !box.storage.isWriting(run.id);

  const changed: Array<[string, string]> = [];
  for (const [id, text] of texts) {
    const item = box.items.get(id);
    if (box.endedAt.has(id) || (box.clearedAt && !item)) void erase(box, id);
    else if (!item || (item.storedText !== text && isSettled(item))) changed.push([id, text]);
  }
  for (const [id, endedAt] of box.endedAt) {
    if (endedAt < startedAt && !texts.has(id) && !box.storage.isWriting(id)) box.endedAt.delete(id);
  }
  if (box.clearedAt && box.clearedAt < startedAt) box.clearedAt = undefined;
  if (box.isStopped || box.standsAside) return;

  adopt(box, changed, true);
  for (const item of box.items.values()) {
    if (item.storedText && !texts.has(item.run.id) && isSettled(item))
      endDeletedElsewhere(box, item);
  }
  flush(box.store);
}

/** Reads the storage and takes in what it holds. `onRead` is called then, however late that is. */
export function read(box: Box, onRead?: () => void): Promise<void> {
  const startedAt = ++box.clock;
  const work = box.storage.read().then((texts) => {
    if (texts) reconcile(box, texts, startedAt);
    onRead?.();
  });
  return (box.reading = box.storage.wait(work));
}
