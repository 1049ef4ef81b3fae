// A run's way through the outbox:
//
//   commands  takes it from the app: display shows its changes, and items stores its record
//   sending   takes the lock, has adopting catch up with the storage, and sends each queue in order
//   hearing   follows the tab that sends, when that is another one
import { storeOrCurrent } from '../cache/cache';
import { noop } from '../data/deferred';
import { registryOf } from '../mutations/registry';
import type { Run } from '../mutations/run';
import { isClearRelayed } from '../storage/relayed-clear';
import { createReporter } from '../storage/reporter';
import { flush, report } from '../store/events';
import { featureOf } from '../store/shared';
import type { Plugin, Store } from '../store/state';
import { read } from './adopting';
import { openChannel } from './channel';
import {
  clear,
  discardEverywhere,
  enqueue,
  followClear,
  resume,
  retry,
  withdrawAll,
} from './commands';
import { followArrivals } from './display';
import { hear } from './hearing';
import { endBackoff } from './items';
import { RunStorage } from './run-storage';
import { sendIfReady, takeTurn } from './sending';
import { parseSettings, type Settings } from './settings';
import type { Box } from './state';
import type { Outbox, OutboxOptions } from './types';

/** How long `ready` waits for the storage, since apps hold their first render for it. */
const READY_WAIT = 2000;

function createBox(store: Store, settings: Settings): Box {
  const reporter = createReporter((error) => {
    report(store, error);
    // Later, so that an `onError` which uses the outbox does not find it in the middle of a change.
    void Promise.resolve().then(() => flush(store));
  });
  const box: Box = {
    store,
    settings,
    reporter,
    storage: new RunStorage(settings.storage, settings.prefix, reporter),
    channel: openChannel(settings.channelName, settings.owner, (...heard) => hear(box, ...heard)),
    sender: { retry: (id) => retry(box, id), discard: (id) => discardEverywhere(box, id) },
    items: new Map(),
    ordered: [],
    queues: new Map(),
    lastOrder: 0,
    announced: Promise.resolve(),
    clock: 0,
    endedAt: new Map(),
    readAt: 0,
    resumes: 0,
  };
  return box;
}

/** Takes a store's runs and follows its entries and environment. Returns the way to stop. */
function connect(box: Box): () => void {
  const { store, settings } = box;
  const { outboxes } = registryOf(store);
  const take = (run: Run): void => enqueue(box, run);
  for (const name of settings.definitions.keys()) outboxes.set(name, take);
  const plugin: Plugin = {
    ...followArrivals(box),
    onClear: () => (isClearRelayed() ? followClear(box) : clear(box)),
  };
  store.plugins.add(plugin);

  const stopListening = store.defaults.environment.subscribe((trigger) => {
    if (trigger === 'reconnect') {
      for (const queue of box.queues.values()) {
        queue.failures = 0;
        endBackoff(queue);
      }
    }
    // A tab that was frozen has missed messages, so it reads the storage even with nothing to send.
    takeTurn(box);
    sendIfReady(box);
  });

  return () => {
    for (const [name, taker] of outboxes) if (taker === take) outboxes.delete(name);
    store.plugins.delete(plugin);
    stopListening();
  };
}

function start(store: Store, settings: Settings): Outbox {
  const box = createBox(store, settings);
  const disconnect = connect(box);
  box.channel.post({ type: 'start' });

  return {
    ready: new Promise((resolve) => {
      const timer = setTimeout(resolve, READY_WAIT);
      void read(box, () => {
        clearTimeout(timer);
        resolve();
        sendIfReady(box);
      });
    }),
    ...box.sender,
    resume: () => resume(box),
    stop() {
      if (box.isStopped) return;
      box.isStopped = true;
      disconnect();
      withdrawAll(box);
      // Other tabs have yet to hear of the last writes, and of the answer to a request that is out.
      void Promise.all([box.announced, box.turn?.ended]).then(box.channel.close);
    },
  };
}

/**
 * Stores each run of some mutations until the server has answered it, so that writes survive going
 * offline, a reload and a closed tab. Call it once the user is known. It replaces a running outbox
 * of the same `name`. On a server it does nothing.
 *
 * @example
 * const box = outbox({ mutations: [addTask, renameTask], owner: user.id });
 * await box.ready;
 */
export function outbox(options: OutboxOptions): Outbox {
  const settings = parseSettings(options);
  if (typeof window === 'undefined' && typeof indexedDB === 'undefined') {
    return { ready: Promise.resolve(), retry: noop, discard: noop, resume: noop, stop: noop };
  }
  const store = storeOrCurrent(options.cache);
  const running = featureOf(store, 'outboxes', () => new Map<string, Outbox>());
  running.get(settings.name)?.stop();
  const started = start(store, settings);
  running.set(settings.name, started);
  return started;
}
