// One tab sends at a time. It takes the lock, reads the storage, drains each queue, and lets go.
// The others wait for the lock meanwhile, so one of them takes over if that tab closes.

import { serialize } from '../data/serialize';
import { attempt } from '../mutations/sending';
import { fail } from '../mutations/settling';
import { flush, safely } from '../store/events';
import { isOnline, MAX_BACKOFF } from '../store/expiry';
import { retryDelayOf } from '../store/retries';
import { read } from './adopting';
import { classify } from './classify';
import { mark } from './display';
import { conclude, endBackoff, erase, forgetIfEmpty, headOf, removeItem, save } from './items';
import { toFailure } from './record-format';
import { isLive, type Box, type Item, type Queue } from './state';

/** A longer delay makes `setTimeout` fire at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Returns the item of a queue that this tab may send now. */
function nextOf(box: Box, queue: Queue): Item | undefined {
  const isHeld = box.isStopped || box.isPaused || box.standsAside;
  return isHeld || queue.timer !== undefined ? undefined : headOf(queue);
}

function takeNext(box: Box, queue: Queue): Item | undefined {
  const item = nextOf(box, queue);
  if (!item) return;
  mark(item, 'sending');
  box.channel.post({ type: 'sending', id: item.run.id });
  return item;
}

/** Has an item wait, and its queue back off for `delay`. The caller flushes. */
export function startBackoff(box: Box, item: Item, delay: number, error?: unknown): void {
  const { queue } = item;
  mark(item, 'queued', error);
  if (!delay) return;
  endBackoff(queue);
  queue.timer = setTimeout(
    () => {
      endBackoff(queue);
      sendIfReady(box, queue);
    },
    Math.min(delay, MAX_DELAY),
  );
}

/** As `startBackoff`, in every tab. */
function putBack(box: Box, item: Item, delay: number, error?: unknown): void {
  startBackoff(box, item, delay, error);
  const failure = error === undefined ? undefined : toFailure(error);
  box.channel.post({ type: 'waiting', id: item.run.id, delay, failure });
}

function handleFailure(box: Box, item: Item, error: unknown, resumesBefore: number): void {
  const { run, queue } = item;
  const verdict = classify(box, item, error);
  // `classify` is the app's, and may have signed the user out.
  if (!isLive(box, item)) return;
  if (verdict === 'pause') {
    // After a `resume()` during the request, the credentials that were refused are old already.
    box.isPaused ||= box.resumes === resumesBefore;
    return putBack(box, item, 0, error);
  }
  const delay = safely(() =>
    verdict === 'retry'
      ? retryDelayOf({ ...run.settings, retry: Infinity }, ++queue.failures, error)
      : retryDelayOf(run.settings, ++item.refusals, error),
  );
  if (delay !== undefined) {
    // Offline, the reconnect ends the backoff. It has a bound, since "offline" may be wrong.
    return putBack(box, item, Math.max(delay, isOnline(box.store) ? 1 : MAX_BACKOFF), error);
  }
  mark(item, 'failed', error);
  save(box, item);
  fail(run, error);
}

function trySerialize(result: unknown): string | undefined {
  try {
    return serialize(result);
  } catch {
    // A `Response`, say. Other tabs need only know that the run has succeeded.
    return;
  }
}

/** Ends a run that the server has accepted, and returns the next once the record is deleted. */
async function handleSuccess(box: Box, item: Item, result: unknown): Promise<Item | undefined> {
  const { run, queue } = item;
  const wasLive = isLive(box, item);
  if (wasLive) removeItem(box, item);
  // First, so that the next run's changes hold back the reloads that it would only abort.
  const next = takeNext(box, queue);
  // Before the delete, so that no tab finds the record gone and has yet to hear why.
  box.channel.post({ type: 'done', id: run.id, result: trySerialize(result) });
  const deleted = erase(box, run.id);
  if (wasLive) conclude(run, result);
  flush(box.store);
  await box.storage.wait(deleted);
  return next;
}

/** Makes one attempt at an item that is marked as being sent. Returns the next item, if it has taken one. */
async function send(box: Box, item: Item): Promise<Item | undefined> {
  await Promise.all([item.saved, box.reading]);
  if (nextOf(box, item.queue) !== item) {
    if (isLive(box, item) && item.status === 'sending') putBack(box, item, 0);
    return;
  }
  const { resumes } = box;
  const answer = await Promise.race([
    attempt(item.run).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    ),
    item.ended.promise,
  ]);
  if (answer && 'result' in answer) return handleSuccess(box, item, answer.result);
  if (!answer || !isLive(box, item)) return;
  handleFailure(box, item, answer.error, resumes);
  flush(box.store);
  // The next tab to take the lock must find the failure in the storage.
  await item.saved;
}

async function drain(box: Box, queue: Queue): Promise<void> {
  queue.isDraining = true;
  for (let item = takeNext(box, queue); item;) {
    flush(box.store);
    item = (await send(box, item)) ?? takeNext(box, queue);
  }
  queue.isDraining = false;
  forgetIfEmpty(box, queue);
  flush(box.store);
}

function startDrain(box: Box, queue: Queue, drains: Set<Promise<void>>): void {
  if (queue.isDraining || !nextOf(box, queue)) return;
  const draining: Promise<void> = drain(box, queue).then(() => void drains.delete(draining));
  drains.add(draining);
}

async function sendAll(box: Box, turn: NonNullable<Box['turn']>): Promise<void> {
  if (!box.isStopped) await read(box);
  // Whichever tab was sending these has stopped.
  for (const item of box.ordered) if (item.status === 'sending') mark(item, 'queued');
  const drains = (turn.drains = new Set<Promise<void>>());
  for (const queue of box.queues.values()) startDrain(box, queue, drains);
  flush(box.store);
  while (drains.size) await Promise.all(drains);
  box.turn = undefined;
}

/** Whether tabs can take turns. Web Locks are missing on a page served over plain HTTP. */
export function hasLocks(): boolean {
  return !!globalThis.navigator?.locks;
}

/** Asks for the lock, to catch up with the storage and send whatever may be sent. */
export function takeTurn(box: Box): void {
  if (box.turn || box.isStopped) return;
  const turn: Box['turn'] = (box.turn = {});
  let work: Promise<void> | undefined;
  const start = (): Promise<void> => (work ??= sendAll(box, turn));
  // A browser that blocks storage refuses locks too.
  turn.ended = hasLocks()
    ? navigator.locks.request(box.settings.prefix, start).then(start, start)
    : Promise.resolve().then(start);
}

/** Sees to it that a queue, or every queue, is sent if it may be. */
export function sendIfReady(box: Box, only?: Queue): void {
  for (const queue of only ? [only] : box.queues.values()) {
    if (box.turn?.drains) startDrain(box, queue, box.turn.drains);
    else if (nextOf(box, queue)) return takeTurn(box);
  }
}
