import { requestLoad } from '../store/loads';
import { featureOf } from '../store/shared';
import type { Entry, ParsedFilter, Plugin, Store } from '../store/state';
import { causeOnMount } from '../store/watching';

/** The commands that a store has run since some moment, for values that were on their way meanwhile. */
export interface Journal extends Plugin {
  /** The values had set out by this time. */
  since: number;
  /** They may have set out as early as this. */
  earliest: number;
  changes: Array<{ filter: ParsedFilter; isRemoval: boolean; madeAt: number }>;
}

/** What a store knows about the snapshots that it has received. */
export interface Snapshots {
  /** The ids of those applied so far, oldest first. */
  applied: Set<string>;
  /** What has happened in the browser since the server made the page. */
  pageJournal?: Journal;
  /** When the browser itself last changed an entry, for those whose value has come of a snapshot since. */
  changedAt: WeakMap<Entry, number>;
  /** Entries whose value was loaded before its page was asked for, and has yet to meet a reader. */
  prerendered: WeakSet<Entry>;
}

/** A page's values count as fresh while it renders. This makes up for the check that its readers skipped. */
function reloadIfExpired(entry: Entry): void {
  for (const { source } of entry.watchers) {
    const cause = source && causeOnMount(entry, source.options);
    if (cause) return void requestLoad(entry, cause);
  }
}

function createSnapshots(store: Store): Snapshots {
  const changedAt = new WeakMap<Entry, number>();
  const prerendered = new WeakSet<Entry>();
  store.plugins.add({
    onWatchersChange(entry) {
      if (entry.watchers.length && prerendered.delete(entry)) reloadIfExpired(entry);
    },
    onWrite(entry, cause) {
      prerendered.delete(entry);
      // Taken for the browser's own work, a load that a snapshot caused would put the next one in doubt.
      if (cause !== 'hydrate') changedAt.delete(entry);
    },
  });
  return { applied: new Set(), changedAt, prerendered };
}

/** Returns a store's state for snapshots. */
export function snapshotsOf(store: Store): Snapshots {
  return featureOf(store, 'snapshots', createSnapshots);
}
