// How a run joins the outbox, is saved, and leaves. Callers flush.

import { defer } from '../data/deferred';
import { registryOf, setStatus } from '../mutations/registry';
import type { AnyOptions, Run } from '../mutations/run';
import { succeed } from '../mutations/settling';
import { mark, restartFirstLoads } from './display';
import { encodeRecord, toFailure } from './record-format';
import { isLive, type Box, type Item, type Queue } from './state';

/** Makes an item, which has yet to join its queue. */
export function createItem(box: Box, run: Run, record: Item['record']): Item {
  const { queue: name } = record;
  const queue = box.queues.get(name) ?? { name, items: [], failures: 0 };
  return { run, record, queue, status: 'queued', refusals: 0, knownAt: 0, ended: defer() };
}

/** Sorts records into the order in which they are sent. */
export function byOrder(first: Item['record'], second: Item['record']): number {
  return first.order - second.order || (first.id < second.id ? -1 : 1);
}

function insertInOrder(items: Item[], item: Item): number {
  let index = items.length;
  while (index && byOrder(items[index - 1]!.record, item.record) > 0) index--;
  items.splice(index, 0, item);
  return index;
}

/** Puts an item in its place, and returns its index in `box.ordered`. */
export function addItem(box: Box, item: Item): number {
  const { run, record, queue } = item;
  registryOf(box.store).runs.set(run.id, run);
  run.sender = box.sender;
  box.items.set(run.id, item);
  box.queues.set(queue.name, queue);
  box.lastOrder = Math.max(box.lastOrder, record.order);
  insertInOrder(queue.items, item);
  return insertInOrder(box.ordered, item);
}

/** Lets a queue that is backing off before a retry go on. */
export function endBackoff(queue: Queue): void {
  clearTimeout(queue.timer);
  queue.timer = undefined;
}

/** Forgets a queue that has nothing left to do. */
export function forgetIfEmpty(box: Box, queue: Queue): void {
  if (!queue.items.length && !queue.isDraining) box.queues.delete(queue.name);
}

/** Returns the item that a queue would send next. A failed one holds up a queue that has a name. */
export function headOf({ name, items }: Queue): Item | undefined {
  const head = name === undefined ? items.find(({ status }) => status !== 'failed') : items[0];
  return head?.status === 'failed' ? undefined : head;
}

function takeOut(items: Item[], item: Item): void {
  // Unlike `splice`, `shift` need not move the rest.
  if (items[0] === item) items.shift();
  else items.splice(items.indexOf(item), 1);
}

/** Takes an item out of the outbox. Its changes and its record are the caller's to deal with. */
export function removeItem(box: Box, item: Item): void {
  const { run, queue } = item;
  if (headOf(queue) === item) {
    queue.failures = 0;
    endBackoff(queue);
  }
  box.items.delete(run.id);
  takeOut(box.ordered, item);
  takeOut(queue.items, item);
  forgetIfEmpty(box, queue);
  setStatus(run);
  if (!box.isStopped) item.ended.resolve(undefined);
}

/** Notes that a run has ended for good, so that a record of it which turns up later is not sent. */
export function noteEnd(box: Box, id: string): void {
  box.endedAt.set(id, ++box.clock);
}

/** Deletes the record of a run that has ended. */
export function erase(box: Box, id: string): Promise<boolean> {
  noteEnd(box, id);
  return box.storage.write(id);
}

/** Notes what the storage holds for an item. */
export function noteStored(box: Box, item: Item, text: string): void {
  item.storedText = text;
  item.knownAt = ++box.clock;
}

/** Writes an item's record as it now stands, then tells other tabs, in the order of these calls. */
export function save(box: Box, item: Item): void {
  const { id, argsText } = item.record;
  if (!argsText) return;
  const failure = item.status === 'failed' ? toFailure(item.error) : undefined;
  const text = encodeRecord({ ...item.record, failure });
  const written = box.storage.write(id, text).then((isOk) => isOk && noteStored(box, item, text));
  item.saved = box.announced = Promise.all([box.announced, box.storage.wait(written)]).then(() => {
    if (box.endedAt.has(id)) return;
    box.channel.post({ type: 'record', id, text, isStored: item.storedText === text });
    if (isLive(box, item) && item.status === 'sending') box.channel.post({ type: 'sending', id });
  });
}

/** The callbacks to call for a run that another tab sent. That tab calls the definition's. */
export function callersOf({ optionSets: [, caller] }: Run): AnyOptions[] {
  return [caller];
}

/** Accepts the changes of a run that has been removed, and reloads what it affects. */
export function conclude(run: Run, result: unknown, listeners?: readonly AnyOptions[]): void {
  const { runs } = registryOf(run.store);
  restartFirstLoads(run);
  void succeed(run, result, listeners).then(() => runs.get(run.id) === run && runs.delete(run.id));
}

/** Removes and concludes an item that another tab has sent. */
export function concludeSentElsewhere(
  box: Box,
  item: Item,
  result: unknown,
  listeners: readonly AnyOptions[],
): void {
  // This restarts the loads in flight, which may be older than the write.
  if (item.status === 'queued') mark(item, 'sending');
  removeItem(box, item);
  conclude(item.run, result, listeners);
}
