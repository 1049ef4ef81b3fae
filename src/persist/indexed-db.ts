import { createStore, entries, promisifyRequest } from 'idb-keyval';
import type { PersistStorage } from './types';

/** A text to store, or `undefined` to delete the id's. */
type Change = readonly [id: string, text: string | undefined];

/**
 * Keeps records in an IndexedDB database of their own, which is opened on first use. It is the
 * default storage of `persist`; call it yourself to wrap it or to name the database.
 */
export function indexedDbStorage(databaseName: string = 'react-keyed-cache'): PersistStorage {
  const withStore = createStore(databaseName, 'records');
  let batch: { changes: Change[]; committed: Promise<unknown> } | undefined;

  function commit(changes: readonly Change[]): Promise<unknown> {
    return withStore('readwrite', (store) => {
      for (const [id, text] of changes) {
        if (text === undefined) store.delete(id);
        else store.put(text, id);
      }
      // A page that is closing will not be there for the round trip that an automatic commit needs.
      store.transaction.commit?.();
      return promisifyRequest(store.transaction);
    });
  }

  /** Changes made in one tick share a transaction. */
  function enqueue(change: Change): Promise<unknown> {
    const { changes, committed } = (batch ??= {
      changes: [],
      committed: Promise.resolve().then(() => {
        const { changes } = batch!;
        batch = undefined;
        return commit(changes);
      }),
    });
    changes.push(change);
    // One text that is over the quota aborts them all, so each gets a try of its own.
    return committed.catch((error: unknown) => {
      if (changes.length === 1) throw error;
      return commit([change]);
    });
  }

  return {
    entries: () => entries<string, string>(withStore),
    set: (id, text) => enqueue([id, text]),
    delete: (id) => enqueue([id, undefined]),
  };
}
