// What other tabs tell the outbox.

import { deserialize } from '../data/serialize';
import { flush, safely } from '../store/events';
import { adopt, read } from './adopting';
import type { News } from './channel';
import { discardHere, withdrawAll } from './commands';
import { mark } from './display';
import { callersOf, concludeSentElsewhere, noteEnd } from './items';
import { toError } from './record-format';
import { hasLocks, sendIfReady, startBackoff, takeTurn } from './sending';
import type { Box, Item } from './state';

function hearStart(box: Box, owner: string): void {
  box.standsAside = owner !== box.settings.owner;
  // Reading also finds a run that the other tab's last page stored, and closed before it could say so.
  if (!box.standsAside) return void read(box, () => sendIfReady(box));
  withdrawAll(box);
  const message =
    'Another tab has started this outbox for another owner, so this one has stopped sending. ' +
    'If several accounts can be signed in at once, give each its own "name".';
  box.reporter.once('owner', new Error(message));
}

function hearDone(box: Box, item: Item, result: string | undefined): void {
  const value = result === undefined ? result : safely(() => deserialize(result));
  concludeSentElsewhere(box, item, value, callersOf(item.run));
  sendIfReady(box, item.queue);
}

function hearOfRun(box: Box, news: Extract<News, { id: string }>): void {
  const item = box.items.get(news.id);
  // The lock can pass to this tab ahead of the last sender's messages.
  const isCurrent = !!item && item.status !== 'failed' && !item.queue.isDraining;

  if (news.type === 'done') {
    noteEnd(box, news.id);
    if (item) hearDone(box, item, news.result);
  } else if (news.type === 'record' && !box.endedAt.has(news.id) && !box.standsAside) {
    adopt(box, [[news.id, news.text]], news.isStored);
    // Without a lock, every tab would send every write.
    const queue = hasLocks() && box.items.get(news.id)?.queue;
    if (queue) sendIfReady(box, queue);
  } else if (news.type === 'sending' && isCurrent && hasLocks() && !box.turn?.drains) {
    item.run.phase = 'sent';
    mark(item, 'sending');
    takeTurn(box);
  } else if (news.type === 'waiting' && isCurrent) {
    startBackoff(box, item, news.delay, news.failure && toError(news.failure));
  }
}

/** Acts on another tab's message. */
export function hear(box: Box, news: News, owner: string): void {
  if (box.isStopped) return;
  if (news.type === 'start') return hearStart(box, owner);
  if (owner !== box.settings.owner) return;
  if (news.type === 'discard') {
    for (const id of news.ids) noteEnd(box, id);
    discardHere(box, news.ids);
  } else {
    hearOfRun(box, news);
  }
  flush(box.store);
}
