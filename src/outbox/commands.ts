// What this tab's app asks of the outbox.

import { serialize } from '../data/serialize';
import { rollBack } from '../mutations/draft';
import { drop, registryOf, setStatus } from '../mutations/registry';
import type { Run } from '../mutations/run';
import { discard, fail } from '../mutations/settling';
import { explain } from '../storage/reporter';
import { callLater, flush } from '../store/events';
import { read, requeue } from './adopting';
import { showItem } from './display';
import { addItem, createItem, endBackoff, erase, removeItem, save } from './items';
import { sendIfReady } from './sending';
import type { Box } from './state';

/** The most runs that an outbox holds for one owner. */
const MAX_RUNS = 10_000;

function serializeArgs({ store, reporter }: Box, { definition: { name }, args }: Run): string {
  try {
    return serialize(args);
  } catch (error) {
    const message = `The arguments of "${name}" cannot be stored, so a reload would lose this write.`;
    callLater(store, () => reporter.once(`args ${name}`, explain(message, error, 'args')));
    return '';
  }
}

/** Fails a run that never joined the outbox. */
function refuse(run: Run, error?: unknown): void {
  fail(run, error);
  // Nobody is to see the first half of a draft that failed.
  rollBack([run.changes]);
  flush(run.store);
  registryOf(run.store).runs.delete(run.id);
}

/** Takes a new run: shows its changes, stores it, and sends it in its turn. */
export function enqueue(box: Box, run: Run): void {
  const { version, owner } = box.settings;
  const name = run.definition.name!;
  if (box.items.size >= MAX_RUNS) {
    const message = `The outbox is full, with ${MAX_RUNS} unsent writes, so "${name}" was refused. Reconnect, or discard some.`;
    return refuse(run, new RangeError(message));
  }
  // In microseconds, so that the runs of one millisecond do not get ahead of another tab's clock.
  const order = Math.max(Date.now() * 1000, box.lastOrder + 1);
  const { queue } = run.settings;
  const argsText = serializeArgs(box, run);
  const item = createItem(box, run, { version, owner, id: run.id, name, queue, order, argsText });

  // As without an outbox, a run whose changes throw at once is never sent.
  let isNew = true;
  showItem(box, item, (error) => {
    if (isNew) fail(run, error);
    return isNew;
  });
  isNew = false;
  if (run.phase !== 'unsent') return refuse(run);

  addItem(box, item);
  setStatus(run, 'queued');
  save(box, item);
  sendIfReady(box, item.queue);
  flush(box.store);
}

/** Sends a run again now, if it has failed or is waiting for a retry. */
export function retry(box: Box, id: string): void {
  const item = box.items.get(id);
  if (!item) return;
  if (item.status === 'failed') {
    requeue(box, item);
    save(box, item);
  }
  endBackoff(item.queue);
  sendIfReady(box, item.queue);
  flush(box.store);
}

/** Takes runs out of this tab, and lets their queues go on. */
export function discardHere(box: Box, ids: readonly string[]): void {
  const items = ids.flatMap((id) => box.items.get(id) ?? []);
  for (const item of items) removeItem(box, item);
  discard(items.map(({ run }) => run));
  flush(box.store);
  sendIfReady(box);
}

/** Deletes a run, in every tab. */
export function discardEverywhere(box: Box, id: string): void {
  if (!box.items.has(id)) return;
  box.channel.post({ type: 'discard', ids: [id] });
  void erase(box, id);
  discardHere(box, [id]);
}

/** Deletes all the owner's records, as the store is cleared. The store itself ends the runs. */
export function clear(box: Box): void {
  box.channel.post({ type: 'discard', ids: [...box.items.keys()] });
  for (const item of [...box.ordered]) {
    void erase(box, item.run.id);
    removeItem(box, item);
  }
  // The stored runs are not on screen here, so the user cannot have agreed to lose them.
  if (box.standsAside) return;
  box.clearedAt = ++box.clock;
  void read(box, () => {
    // The tabs that `syncTabs` clears stand aside. If this outbox goes on, so may theirs.
    if (!box.isStopped && !box.standsAside) box.channel.post({ type: 'start' });
  });
}

/**
 * Follows a `clear()` that `syncTabs` has passed on, and deletes nothing: the tab where the user signed
 * out has deleted the records, unless it stopped its outbox first to keep them.
 */
export function followClear(box: Box): void {
  box.standsAside = true;
  for (const item of [...box.ordered]) removeItem(box, item);
}

/** Ends a pause. */
export function resume(box: Box): void {
  box.resumes++;
  box.isPaused = false;
  sendIfReady(box);
}

/** Ends this tab's runs and takes their changes back. Their records stay. */
export function withdrawAll(box: Box): void {
  const items = [...box.ordered];
  for (const item of items) {
    removeItem(box, item);
    drop(
      item.run,
      'discarded',
      'The outbox was stopped. A stored write is sent when it starts again.',
    );
  }
  rollBack(items.map(({ run }) => run.changes));
  flush(box.store);
}
