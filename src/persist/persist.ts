import { attach, type Addon } from '../core';
import { flushAll, flushNow, flushOnHide, runBatch } from './batches';
import { isIncluded, recall } from './catalog';
import { followEvent, followValue } from './changes';
import { waitAtMost } from './failures';
import { onPageHide } from '../storage/page-hide';
import { followCommand } from './rules';
import { scanStorage } from './scanning';
import { parseSettings, type Settings } from './settings';
import type { Persister } from './state';
import type { PersistStorage } from '../storage/types';
import type { Persistence, PersistOptions } from './types';

/** How long loads wait for the restore. */
const RESTORE_WAIT = 2000;

/** How long changes are gathered before they are written. */
const BATCH_DELAY = 200;

function createPersister(settings: Settings, storage: PersistStorage): Persister {
  const addon: Addon = {
    onEvent: (event) => followEvent(persister, event),
    onCommand(command) {
      followCommand(persister, command);
      if (command.type !== 'clear') return;
      persister.reserved.clear();
      persister.unconfirmed.clear();
      // A logout is often followed by a change of page.
      flushNow(persister);
    },
    beforeLoad: ({ key, hasValue }) =>
      !hasValue && settings.include.mayReach(key) ? persister.restoring : undefined,
    recall: (key) => recall(persister, key),
  };

  let timer: ReturnType<typeof setTimeout> | undefined;
  const persister: Persister = {
    ...settings,
    storage,
    attachment: attach(settings.cache, addon),
    records: new Map(),
    saved: new Map(),
    queued: new Set(),
    failed: new Set(),
    revoked: new Set(),
    reserved: new Set(),
    unconfirmed: new Set(),
    rules: [],
    unsettled: [],
    notes: new Map(),
    flights: new Map(),
    batches: new Set(),
    reported: new Set(),
    schedule() {
      timer ??= setTimeout(() => {
        timer = undefined;
        void runBatch(persister);
      }, BATCH_DELAY);
    },
  };
  return persister;
}

/** Takes in what happened in the store before, and begins the restore. */
function start(persister: Persister): void {
  for (const filter of persister.attachment.earlierInvalidations) {
    followCommand(persister, { type: 'invalidate', filter });
  }
  for (const info of persister.attachment.entries()) {
    if (info.hasValue && isIncluded(persister, info)) followValue(persister, info.key, info);
  }
  const scan = scanStorage(persister);
  if (!scan) return;
  persister.restoring = waitAtMost(persister, RESTORE_WAIT, scan).then(() => {
    persister.restoring = undefined;
  });
}

/**
 * Keeps the entries that `include` matches in a storage, and restores them now. Call it once, before
 * the first render. On a server it does nothing, unless it is given a storage.
 *
 * @example
 * const { ready } = persist({ include: [['todos'], { tag: 'offline' }], version: 2 });
 */
export function persist(options: PersistOptions): Persistence {
  const settings = parseSettings(options);
  if (!settings.storage) {
    return { ready: Promise.resolve(), flush: () => Promise.resolve(), stop() {} };
  }

  const persister = createPersister(settings, settings.storage);
  const stopListening = onPageHide(() => flushOnHide(persister));
  start(persister);

  return {
    ready: persister.restoring ?? Promise.resolve(),
    flush: () => flushAll(persister),
    stop() {
      if (persister.isStopped) return;
      persister.isStopped = true;
      persister.attachment.detach();
      stopListening();
      void flushAll(persister);
    },
  };
}
