// How a change reaches the storage:
//
//   follow-entries, follow-commands  put it in the catalog, which says what the storage should hold
//   scheduler                        runs a batch 200 ms later, or at once when the page hides
//   scan                             reads the storage first, if a command must reach unknown records
//   write                            sends the difference, through stored-texts
//   notes                            tell the next page what this one may not get done
import { attach, type Cache } from '../core';
import { declareVersion } from '../storage/data-version';
import { onPageHide } from '../storage/page-hide';
import { createReporter } from '../storage/reporter';
import type { PersistStorage } from '../storage/types';
import { Catalog } from './catalog';
import { CommandList } from './command-list';
import { followCommand } from './follow-commands';
import { followEntries, keepEntry, recall } from './follow-entries';
import { isIncluded, type Persister } from './persister';
import { Scheduler } from './scheduler';
import { parseSettings, type Settings } from './settings';
import { StoredTexts } from './stored-texts';
import type { Persistence, PersistOptions } from './types';

function start(cache: Cache | undefined, storage: PersistStorage, settings: Settings): Persistence {
  const attachment = attach(cache, {
    onEvent: (event) => followEvent(event),
    onCommand(command) {
      if (followCommand(persister, command)) scheduler.schedule();
      // A logout is often followed by a change of page.
      if (command.type === 'clear') scheduler.flushNow({ withNote: false });
    },
    beforeLoad: ({ key, hasValue }) =>
      !hasValue && settings.include.mayReach(key) ? scheduler.restoring : undefined,
    recall: (key) => recall(persister, key),
  });
  const reporter = createReporter(attachment.report);
  const catalog = new Catalog(settings, () => scheduler.schedule());
  const persister: Persister = {
    settings,
    attachment,
    reporter,
    texts: new StoredTexts(storage, reporter, (id, isLatest) => catalog.confirm(id, isLatest)),
    catalog,
    commands: new CommandList(),
    notes: new Map(),
    isRestored: false,
  };
  const scheduler = new Scheduler(persister);
  const followEvent = followEntries(persister);
  const stopListening = onPageHide(() => scheduler.flushNow({ withNote: true }));
  declareVersion(cache, settings.name, settings.version);

  // Take in what has happened in the store before this call.
  for (const filter of attachment.earlierInvalidations) {
    if (followCommand(persister, { type: 'invalidate', filter })) scheduler.schedule();
  }
  for (const info of attachment.entries()) {
    if (info.hasValue && isIncluded(persister, info)) keepEntry(persister, info);
  }
  scheduler.restore();

  return {
    ready: scheduler.restoring ?? Promise.resolve(),
    flush: () => scheduler.flush(),
    stop() {
      if (scheduler.isStopped) return;
      scheduler.isStopped = true;
      attachment.detach();
      stopListening();
      void scheduler.flush();
    },
  };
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
  if (settings.storage) return start(options.cache, settings.storage, settings);
  return { ready: Promise.resolve(), flush: () => Promise.resolve(), stop() {} };
}
